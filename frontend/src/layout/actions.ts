import type { Scenario, Turbine } from "../api";
import type { Workspace } from "../app";
import { format } from "../ui";
import { centreOf, rounded, turned } from "./geometry";

export const named = (turbines: readonly Turbine[]) =>
  turbines.length === 1 ? turbines[0].id : format.count(turbines.length, "turbine");

export const typeOf = ({ turbine_types }: Scenario, name: string) =>
  turbine_types.find((type) => type.name === name) ?? turbine_types.at(0);

/** What the panel's buttons and the keyboard do to the selected turbines. */
export function selectionActions({ scenario, selection, editor }: Workspace) {
  const selected = scenario.turbines.filter(({ id }) => selection.has(id));
  return {
    selected,
    shift: (eastM: number, northM: number) =>
      editor.update(`Move ${named(selected)}`, selected, ({ x, y }) => ({ x: x + eastM, y: y + northM })),
    rotate(clockwiseDeg: number) {
      const centre = centreOf(selected);
      return editor.update(`Rotate ${named(selected)}`, selected.length > 1 ? selected : [], (turbine) =>
        rounded(turned(turbine, centre, clockwiseDeg)),
      );
    },
    remove: () => editor.remove(`Delete ${named(selected)}`, selected),
  };
}
