import { Play, Square } from "lucide-react";
import type { MouseEvent } from "react";
import { Button, Failed, Notice, Progress } from "../ui";
import { isActive, type RunState } from "./useRun";
import { useWorkspace } from "./workspace";

interface RunControlsProps<Options> {
  run: RunState<unknown, Options>;
  options: Options;
  /** The words on the button. */
  action: string;
  stopAction?: string;
  disabled?: boolean;
}

/** The button that starts a run, then its progress and a way to stop it; also its failure, or that it is stale. */
export function RunControls<Options>({
  run,
  options,
  action,
  stopAction = "Stop",
  disabled,
}: RunControlsProps<Options>) {
  const { isEditor } = useWorkspace();
  const running = run.latest?.status === "running" ? run.latest : undefined;

  function start(event: MouseEvent) {
    // A field that refused what was typed still holds its earlier value, which must not be used in silence.
    const refused = event.currentTarget.closest(".panel-body, main")?.querySelector<HTMLElement>("[aria-invalid=true]");
    if (refused) refused.focus();
    else run.start(options);
  }

  return (
    <>
      {run.active ? (
        <div className="row spread">
          <Progress fraction={running?.progress}>
            {running ? running.message || "Running" : "Waiting for a worker"}
          </Progress>
          <Button icon={Square} onClick={run.cancel} busy={run.stopping} disabled={!isEditor || !isActive(run.latest)}>
            {stopAction}
          </Button>
        </div>
      ) : (
        <div className="row">
          <Button variant="primary" icon={Play} onClick={start} disabled={disabled || !isEditor}>
            {action}
          </Button>
          {!isEditor && <span className="help">Only editors can start a run.</span>}
        </div>
      )}
      <Failed error={run.error} />
      {run.stale && !run.active && <Notice tone="warning">The scenario has changed since this result.</Notice>}
    </>
  );
}
