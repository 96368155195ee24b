import { useEffect } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { type RunSummary, useGet, useSession } from "../api";
import { Badge, format, toast } from "../ui";
import { scenarioPath, searchWith } from "./url";
import { isActive } from "./useRun";
import { useWorkspace } from "./workspace";

const NAMES: Record<string, string> = {
  optimize: "Optimisation",
  compare: "Comparison of algorithms",
  evaluate: "Evaluation",
  flow_field: "Background flow",
  learn_wake: "Training of a wake model",
  record_study: "Study of record lengths",
  shutdown: "Shutdown table",
  upload_import: "Import of a file",
};
export const runName = ({ kind }: RunSummary) => NAMES[kind] ?? `${format.label(kind)} study`;

export const useProjectRuns = () =>
  useGet("/api/v1/projects/{project_id}/runs/", {
    path: { project_id: useWorkspace().project.id },
    query: { limit: 50 },
  });

/** By project, the runs known to have ended. It outlives a change of scenario. */
const ended = new Map<number, Set<number>>();

/** Shows how many runs are under way, and announces those that end out of the user's sight. */
export function RunWatcher() {
  const { project, scenario, panel } = useWorkspace();
  const username = useSession().user?.username;
  const { data: runs } = useProjectRuns();

  useEffect(() => {
    if (!runs) return;
    const known = ended.get(project.id);
    const finished = runs.filter((run) => !isActive(run));
    ended.set(project.id, new Set(finished.map(({ id }) => id)));
    for (const run of known ? finished.filter(({ id }) => !known.has(id)) : []) {
      const made = run.result_scenario;
      const watched = made === scenario.id || (run.scenario === scenario.id && (!made || panel === "optimise"));
      if (run.user === username && (watched || run.scenario === null)) continue;
      const whose = run.user && run.user !== username ? ` by ${run.user}` : "";
      const outcome = { failed: "failed", cancelled: "was stopped" }[run.status as string] ?? "has finished";
      const open = made
        ? { label: "Open the new scenario", run: () => navigate(scenarioPath(project.id, made, "optimise")) }
        : undefined;
      toast(`${runName(run)}${whose} ${outcome}.`, run.status === "failed" ? "warning" : "good", open);
    }
  }, [runs, project.id, scenario.id, panel, username]);

  const active = runs?.filter(isActive).length;
  if (!active) return null;
  return (
    <Link href={scenarioPath(project.id, scenario.id, "activity") + searchWith({ activity: "runs", view: null })}>
      <Badge tone="info">{format.count(active, "run")} under way</Badge>
    </Link>
  );
}
