import type { ScenarioChanges } from "../api";
import { useWorkspace } from "../app";
import { toastError } from "../ui";

/** Changes the open scenario, and says so if that is refused. */
export function useSave() {
  const { updateScenario } = useWorkspace();
  return (changes: ScenarioChanges) => updateScenario(changes).catch(toastError);
}
