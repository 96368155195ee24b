import { useSyncExternalStore } from "react";
import type { Turbine } from "../api";
import { useWorkspace } from "../app/workspace";
import { Button, format, Notice } from "../ui";
import type { Conflict } from "./LayoutEditor";

const MOST_LISTED = 3;

function describe(turbine: Turbine | null, other: Turbine | null): string {
  if (!turbine) return "deleted";
  const differs = (key: keyof Turbine) => other !== null && other[key] !== turbine[key];
  const facts = [
    `x ${format.quantity(turbine.x, "m")}, y ${format.quantity(turbine.y, "m")}`,
    differs("id") && `named ${turbine.id}`,
    differs("type") && turbine.type,
    differs("hub_height") && (turbine.hub_height ? `hub at ${format.length(turbine.hub_height)}` : "standard hub"),
    differs("fixed") && (turbine.fixed ? "fixed" : "free"),
    differs("neighbour") && (turbine.neighbour ? "a neighbour's" : "ours"),
  ];
  return facts.filter(Boolean).join(", ");
}

const line = ({ id, by, mine, theirs }: Conflict) =>
  `${by ?? "A teammate"} changed ${id} before you. Theirs: ${describe(theirs, mine)}. Yours: ${describe(mine, theirs)}.`;

/** Holds the user's side of a conflict until they choose. */
export function ConflictBanner() {
  const { editor } = useWorkspace();
  const { conflicts } = useSyncExternalStore(editor.subscribe, editor.state);
  if (!conflicts.length) return null;
  const more = conflicts.length > MOST_LISTED ? [`And ${conflicts.length - MOST_LISTED} more.`] : [];
  const choices = (
    <>
      <Button onClick={() => editor.resolve("theirs")}>Keep theirs</Button>
      <Button onClick={() => editor.resolve("mine")}>Use mine</Button>
    </>
  );
  return (
    <Notice tone="error" action={choices}>
      {[...conflicts.slice(0, MOST_LISTED).map(line), ...more].join("\n")}
    </Notice>
  );
}
