import { useState } from "react";
import type { Scenario } from "../api";
import { useWorkspace } from "../app";
import { rebased } from "./rebased";

type Settings = Scenario["settings"];

/** One top-level setting, saved as it is changed. A value that is refused stays on the screen beside the reason. */
export function useSetting<Key extends keyof Settings>(key: Key) {
  const { scenario, updateScenario } = useWorkspace();
  const [draft, setDraft] = useState<{ value: Settings[Key]; base: unknown; error?: unknown }>();

  function set(value: Settings[Key]) {
    const mine = { value, base: draft ? draft.base : scenario.settings[key] };
    setDraft(mine);
    updateScenario((now) => ({ settings: { [key]: rebased(mine.base, value, now.settings[key], draft?.value) } })).then(
      () => setDraft((now) => (now === mine ? undefined : now)),
      (error) => setDraft((now) => (now === mine ? { ...mine, error } : now)),
    );
  }

  const value = (draft ? draft.value : scenario.settings[key]) as NonNullable<Settings[Key]>;
  return { value, set, error: draft?.error, retry: () => set(value), discard: () => setDraft(undefined) };
}
