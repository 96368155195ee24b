import { replaceEqualDeep } from "@tanstack/react-query";
import { api, call, liveQuery, queryClient, refresh } from "../api/client";
import type { Scenario, ScenarioChanges } from "../api/types";

export const scenarioQuery = (id: number) => ({
  ...liveQuery("/api/v1/scenarios/{scenario_id}/", { path: { scenario_id: id } }),
  // A slow answer to a poll must not undo a newer answer to an edit.
  structuralSharing: (old: unknown, fresh: unknown) =>
    old && (fresh as Scenario).revision < (old as Scenario).revision ? old : replaceEqualDeep(old, fresh),
});

export const storedScenario = (id: number) => queryClient.getQueryData(scenarioQuery(id).queryKey) as Scenario;

export function keepScenario(scenario: Scenario): Scenario {
  queryClient.setQueryData(scenarioQuery(scenario.id).queryKey, scenario);
  return scenario;
}

let patching: Promise<unknown> = Promise.resolve();

/** Changes go one at a time, so that a second quick one carries the version that the first gave. */
export function patchScenario(id: number, changes: ScenarioChanges | ((now: Scenario) => ScenarioChanges)) {
  async function send() {
    const now = storedScenario(id);
    const body = { ...(typeof changes === "function" ? changes(now) : changes), version: now.version };
    try {
      const params = { path: { scenario_id: id } };
      return keepScenario(await call(api.PATCH("/api/v1/scenarios/{scenario_id}/", { params, body })));
    } finally {
      void refresh();
    }
  }
  const sent = patching.then(send, send);
  patching = sent;
  return sent;
}
