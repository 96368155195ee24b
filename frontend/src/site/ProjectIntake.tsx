import { navigate } from "wouter/use-browser-location";
import { scenarioPath, useWorkspace } from "../app";
import { FileIntake } from "./uploads/FileIntake";
import type { Imported } from "./uploads/types";

/** Takes the files that are dropped anywhere on an open scenario. */
export default function ProjectIntake() {
  const { project, scenario } = useWorkspace();
  function follow({ kind, project: projectId, scenario: scenarioId }: Imported) {
    if (kind === "plant" && projectId && scenarioId) navigate(scenarioPath(projectId, scenarioId, "results"));
  }
  const target = { project: project.id, scenario: scenario.id, crs: project.crs };
  return <FileIntake target={target} onImported={follow} />;
}
