import { useWorkspace } from "../app";
import { Disclosure, format, SelectField, Stats, Warnings } from "../ui";
import { factItems } from "./uploads/facts";
import type { Facts, Kind } from "./uploads/types";

interface Stored {
  id: number;
  name: string;
  created: string;
  facts: object;
  warnings: string[];
}

interface StoredChoiceProps {
  label: string;
  kind: Kind;
  /** What it means to choose none. */
  none: string;
  rows: readonly Stored[];
  value: number | null;
  onChange: (id: number | null) => void;
}

/** One of the project's terrains, winds or flow fields, with what was found in its file. */
export function StoredChoice({ label, kind, none, rows, value, onChange }: StoredChoiceProps) {
  const { canEdit } = useWorkspace();
  if (!rows.length) return null;
  const titleOf = ({ name, created }: Stored) =>
    rows.filter((row) => row.name === name).length > 1 ? `${name} (${format.when(created)})` : name;
  const options = [{ value: null, label: none }, ...rows.map((row) => ({ value: row.id, label: titleOf(row) }))];
  const chosen = rows.find((row) => row.id === value);
  const items = chosen ? factItems(kind, chosen.facts as Facts) : [];
  return (
    <>
      <SelectField {...{ label, options, value, onChange }} disabled={!canEdit} />
      {chosen && items.length + chosen.warnings.length > 0 && (
        <Disclosure
          title={`About this ${kind}${chosen.warnings.length ? ` (${format.count(chosen.warnings.length, "note")})` : ""}`}
        >
          <Stats list items={items} />
          <Warnings warnings={chosen.warnings} />
        </Disclosure>
      )}
    </>
  );
}
