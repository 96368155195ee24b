import { type Schemas, useComputed } from "../api";
import { canEvaluate, useWorkspace } from "../app";
import { CATEGORIES } from "../ui";

export type Rotor = Schemas["Rotor"];
export type RotorsInWind = Schemas["RotorsInWind"];

export const STATES = {
  clear: { label: "Clear", colour: "#ffffff" },
  partial: { label: "Partial wake", colour: CATEGORIES[1] },
  full: { label: "Full wake", colour: CATEGORIES[0] },
} satisfies Record<Rotor["state"], unknown>;

/** Every rotor with the wakes that cut it, in the workspace's wind. */
export function useRotors() {
  const { scenario, directionDeg, speedMs } = useWorkspace();
  const params = { path: { scenario_id: scenario.id }, query: { direction: directionDeg, speed: speedMs } };
  const enabled = canEvaluate(scenario);
  return useComputed("/api/v1/scenarios/{scenario_id}/rotors/", params, scenario.fingerprint, { enabled });
}
