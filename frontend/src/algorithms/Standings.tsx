import { useMemo } from "react";
import type { Schemas } from "../api";
import { type Column, DataTable, format, Section } from "../ui";
import { digitsFor, entrantName } from "./names";

interface StandingsProps {
  study: Schemas["Comparison"];
  picked: string | undefined;
  onPick: (name: string) => void;
}

/** Brogna's table: each algorithm's final objective over its seeds. */
export function Standings({ study, picked, onPick }: StandingsProps) {
  const digits = digitsFor(study.standings[0].mean);
  const selected = useMemo(() => new Set(picked ? [picked] : []), [picked]);
  const columns: Column<Schemas["Standing"]>[] = [
    { title: "Algorithm", value: entrantName },
    { title: "Mean", value: (row) => row.mean, digits },
    { title: "Least", value: (row) => row.least, digits },
    { title: "Most", value: (row) => row.most, digits },
    { title: "Deviation", value: (row) => row.deviation, digits },
    {
      title: "Change",
      unit: "%",
      value: (row) => row.change_percent,
      render: (row) => format.signed(format.number(row.change_percent, 2)),
    },
  ];
  const budget = `${format.number(study.spent.at(-1))} ${study.budget_unit}`;
  const present =
    study.initial_objective === null
      ? ""
      : ` Change is from this layout's ${format.number(study.initial_objective, digits)}.`;
  return (
    <Section
      title={[study.objective_label, study.objective_unit].filter(Boolean).join(", ")}
      help={`After ${budget} a search; best first.${present} Click a name to see its seeds.`}
    >
      <DataTable
        label="Results by algorithm"
        rows={study.standings}
        columns={columns}
        rowKey={entrantName}
        selected={selected}
        onSelect={(row) => onPick(entrantName(row))}
        maxHeight={660}
      />
    </Section>
  );
}
