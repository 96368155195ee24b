import { useQuery } from "@tanstack/react-query";
import { FolderX } from "lucide-react";
import type { ReactNode } from "react";
import { Link, Redirect } from "wouter";
import { ApiError, type Project, useGet } from "../api";
import { ScenarioList } from "../projects/ScenarioList";
import { Empty, Failed, Loading } from "../ui";
import { scenarioQuery } from "./scenarioQuery";
import { TopBar } from "./TopBar";
import { scenarioPath } from "./url";
import { useLiveChanges } from "./useLiveChanges";
import { WorkspaceProvider } from "./WorkspaceProvider";
import { WorkspaceScreen } from "./WorkspaceScreen";

const isGone = (error: unknown) => error instanceof ApiError && error.status === 404;

function Bare({ children }: { children: ReactNode }) {
  return (
    <div className="frame">
      <TopBar />
      <main className="scrolling">
        <div className="page">{children}</div>
      </main>
    </div>
  );
}

function Waiting({ query }: { query: { error: unknown; refetch: () => void } }) {
  return <Bare>{query.error ? <Failed error={query.error} retry={query.refetch} /> : <Loading />}</Bare>;
}

function OpenProject({ project, scenarioId, panel }: { project: Project; scenarioId: number; panel: string }) {
  const live = useLiveChanges(project);
  const query = useQuery({ ...scenarioQuery(scenarioId), enabled: scenarioId > 0 });
  const scenario = query.data;
  if (!scenarioId && project.scenarios.length) {
    const [first] = project.scenarios;
    return (
      <Redirect
        replace
        to={scenarioPath(project.id, first.id, first.turbine_count ? "results" : "site") + location.search}
      />
    );
  }
  if (!scenarioId || isGone(query.error) || scenario?.deleted || (scenario && scenario.project !== project.id)) {
    return (
      <Bare>
        <h1>{project.name}</h1>
        <p>
          {scenarioId ? "That scenario has been deleted, or is not in this project." : "This project has no scenario."}
        </p>
        <ScenarioList project={project} />
      </Bare>
    );
  }
  if (!scenario) return <Waiting query={query} />;
  return (
    <WorkspaceProvider key={scenario.id} {...{ project, panel }} stored={scenario}>
      <WorkspaceScreen live={live} />
    </WorkspaceProvider>
  );
}

export default function ProjectPage({ projectId, ...open }: { projectId: number; scenarioId: number; panel: string }) {
  const query = useGet("/api/v1/projects/{project_id}/", { path: { project_id: projectId } });
  if (isGone(query.error) || query.data?.deleted) {
    return (
      <Bare>
        <Empty icon={FolderX} title="This project is not available" action={<Link href="/">Go to your projects</Link>}>
          It may have been deleted, in which case you can bring it back from the list of projects. Otherwise ask its
          team for an invitation.
        </Empty>
      </Bare>
    );
  }
  return query.data ? <OpenProject project={query.data} {...open} /> : <Waiting query={query} />;
}
