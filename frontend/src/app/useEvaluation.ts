import { useCallback, useRef, useState } from "react";
import { api, call, useComputed } from "../api/client";
import type { Evaluation, Scenario } from "../api/types";
import type { Move } from "./workspace";

/** A boundary is the only input that a yield can do without. */
export const canEvaluate = (scenario: Pick<Scenario, "missing">) =>
  scenario.missing.every((input) => input === "boundary");

/** The stored scenario's evaluation, kept until the next one arrives. */
export function useStoredEvaluation(scenario: Pick<Scenario, "id" | "fingerprint" | "missing">) {
  const params = { path: { scenario_id: scenario.id } };
  const enabled = canEvaluate(scenario);
  return useComputed("/api/v1/scenarios/{scenario_id}/evaluation/", params, scenario.fingerprint, { enabled });
}

/** The evaluation of what is on the screen. During a drag one request is in flight, and only the newest waits. */
export function useEvaluation(scenario: Scenario, saving: boolean) {
  const query = useStoredEvaluation(scenario);
  const ready = canEvaluate(scenario);
  const stored = ready ? query.data : undefined;
  const [preview, setPreview] = useState<Evaluation>();
  const [dragging, setDragging] = useState(false);
  const [shown, setShown] = useState<{ now?: Evaluation; before?: Evaluation }>({});
  const requests = useRef<{ waiting: readonly Move[] | null; busy: boolean; drag: number }>({
    waiting: null,
    busy: false,
    drag: 0,
  });

  if (stored !== shown.now) setShown({ now: stored, before: shown.now });
  const evaluating = saving || (ready && query.isFetching);
  // The last preview bridges the time from the drop to the stored result.
  if (preview && !dragging && !evaluating) setPreview(undefined);

  const previewMoves = useCallback(
    async (moves: readonly Move[] | null) => {
      const state = requests.current;
      state.waiting = moves;
      setDragging(moves !== null);
      if (!moves) state.drag += 1;
      if (state.busy || !ready) return;
      state.busy = true;
      while (state.waiting) {
        const { drag, waiting } = state;
        state.waiting = null;
        const request = { params: { path: { scenario_id: scenario.id } }, body: { moves: [...waiting] } };
        // A preview that fails is skipped: the stored evaluation after the drop reports the cause.
        const answer = await call(api.POST("/api/v1/scenarios/{scenario_id}/evaluation/", request)).catch(() => null);
        if (answer && drag === state.drag) setPreview(answer);
      }
      state.busy = false;
    },
    [scenario.id, ready],
  );

  return {
    evaluation: preview ?? stored,
    previousEvaluation: preview && (dragging || saving || query.isPlaceholderData) ? stored : shown.before,
    evaluationError: ready ? query.error : null,
    evaluating,
    previewMoves,
  };
}
