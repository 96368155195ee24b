import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, type Change, liveQuery, type RunSummary, write } from "../api";
import { isActive, useUrlState, useWorkspace } from "../app";
import { runName, useProjectRuns } from "../app/RunWatcher";
import {
  Badge,
  Button,
  Checkbox,
  Empty,
  Failed,
  FormDialog,
  format,
  Loading,
  Message,
  Segmented,
  type Tone,
  toastError,
} from "../ui";
import { Comments } from "./comments";

const PAGE = 50;
const MOST_LISTED = 500;
const TONES: Record<RunSummary["status"], Tone | undefined> = {
  queued: undefined,
  running: "info",
  done: "good",
  failed: "error",
  cancelled: undefined,
};

function History() {
  const { project, scenario, canEdit } = useWorkspace();
  const [wholeProject, setWholeProject] = useState(false);
  const [limit, setLimit] = useState(PAGE);
  const [restoring, setRestoring] = useState<Change>();
  const params = {
    path: { project_id: project.id },
    query: { limit, scenario: wholeProject ? undefined : scenario.id },
  };
  const {
    data: changes,
    error,
    refetch,
  } = useQuery({ ...liveQuery("/api/v1/projects/{project_id}/history/", params), placeholderData: keepPreviousData });
  const restorable = changes?.filter((change) => change.restorable && change.scenario === scenario.id) ?? [];
  const restore = ({ number }: Change) =>
    write(
      api.POST("/api/v1/scenarios/{scenario_id}/revert/", {
        params: { path: { scenario_id: scenario.id } },
        body: { change: number },
      }),
    );
  return (
    <>
      <Checkbox label="The whole project" value={wholeProject} onChange={setWholeProject} />
      <Failed error={error} retry={refetch} />
      {!changes && !error && <Loading />}
      <ol className="list" aria-label="History">
        {changes?.map((change) => (
          <li key={change.number} className="row spread">
            <div>
              <strong>{change.user ?? "Windrow"}</strong> {change.summary}
              <p className="help">{format.when(change.created)}</p>
            </div>
            {change === restorable[0] ? (
              <Badge>Present layout</Badge>
            ) : (
              canEdit && restorable.includes(change) && <Button onClick={() => setRestoring(change)}>Restore</Button>
            )}
          </li>
        ))}
      </ol>
      {changes?.length === limit && limit < MOST_LISTED && (
        <Button onClick={() => setLimit(Math.min(2 * limit, MOST_LISTED))}>Show older</Button>
      )}
      {restoring && (
        <FormDialog
          title="Restore this layout?"
          action="Restore layout"
          onClose={() => setRestoring(undefined)}
          onSubmit={() => restore(restoring)}
        >
          <p>
            The turbines go back to how they stood just after the change of {format.when(restoring.created)}. The
            present layout stays in the history.
          </p>
        </FormDialog>
      )}
    </>
  );
}

function RunItem({ run }: { run: RunSummary }) {
  const { project, isEditor, openScenario } = useWorkspace();
  const scenarioOf = (id: number | null) => project.scenarios.find((scenario) => scenario.id === id);
  const made = scenarioOf(run.result_scenario);
  const stop = () =>
    write(api.POST("/api/v1/runs/{run_id}/cancel/", { params: { path: { run_id: run.id } } })).catch(toastError);
  return (
    <li className="row spread">
      <div>
        <strong>{runName(run)}</strong>{" "}
        <Badge tone={TONES[run.status]}>{run.status === "cancelled" ? "Stopped" : format.label(run.status)}</Badge>
        <p className="help">
          {[run.user, format.when(run.created), scenarioOf(run.scenario)?.name].filter(Boolean).join(" · ")}
        </p>
        {run.error && (
          <p className="help fault">
            <Message text={run.error} />
          </p>
        )}
      </div>
      {isActive(run) && isEditor && <Button onClick={stop}>Stop</Button>}
      {made && <Button onClick={() => openScenario(made.id, "optimise")}>Open</Button>}
    </li>
  );
}

function Runs() {
  const { data: runs, error, refetch } = useProjectRuns();
  if (!runs) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  if (!runs.length)
    return (
      <Empty title="No runs yet">The project's optimisations and studies are listed here, whoever starts them.</Empty>
    );
  return (
    <ul className="list" aria-label="Runs">
      {runs.map((run) => (
        <RunItem key={run.id} run={run} />
      ))}
    </ul>
  );
}

const TABS = [
  { value: "comments", label: "Comments", Content: Comments },
  { value: "history", label: "History", Content: History },
  { value: "runs", label: "Runs", Content: Runs },
];

export default function ActivityPanel() {
  const [tab, setTab] = useUrlState("activity", "comments");
  const { Content } = TABS.find(({ value }) => value === tab) ?? TABS[0];
  return (
    <>
      <Segmented label="Show" hideLabel options={TABS} value={tab} onChange={setTab} />
      <Content />
    </>
  );
}
