import { useCallback } from "react";
import type { Schemas } from "../api";
import { Chart, format, MUTED, type PlotLibrary, Section, type Swatch, Swatches } from "../ui";
import { ALGORITHMS, digitsFor, entrantName } from "./names";

type Study = Schemas["Comparison"];

/** The mean best-so-far of each algorithm, and the single seeds of the picked one. */
export function Convergence({ study, picked }: { study: Study; picked: string | undefined }) {
  const options = useCallback(
    (Plot: PlotLibrary) => {
      const digits = digitsFor(study.standings[0].mean);
      const points = (name: string, curve: number[]) =>
        curve.map((value, n) => ({ name, value, spent: study.spent[n] }));
      const line = { x: "spent", y: "value" };
      const seeds = study.trials.filter((trial) => entrantName(trial) === picked);
      const shown = study.standings.some((row) => entrantName(row) === picked) ? picked : undefined;
      return {
        marginLeft: 64,
        x: { label: study.budget_unit === "seconds" ? "Time, s" : "Evaluations" },
        y: { label: study.objective_unit || study.objective_label, grid: true },
        marks: [
          ...study.standings.map((row) =>
            Plot.line(points("", row.mean_curve), {
              ...line,
              stroke: ALGORITHMS[row.algorithm].colour,
              strokeWidth: entrantName(row) === shown ? 2.5 : 1.75,
              strokeOpacity: !shown || entrantName(row) === shown ? 1 : 0.2,
              strokeDasharray: row.stages === 2 ? "5,3" : undefined,
            }),
          ),
          ...seeds.map((trial) =>
            Plot.line(points("", trial.curve), {
              ...line,
              stroke: ALGORITHMS[trial.algorithm].colour,
              strokeWidth: 0.75,
            }),
          ),
          Plot.ruleY(study.initial_objective === null ? [] : [study.initial_objective], {
            stroke: MUTED,
            strokeDasharray: "1,3",
          }),
          Plot.tip(
            study.standings.flatMap((row) => points(entrantName(row), row.mean_curve)),
            Plot.pointer({ ...line, title: (point) => `${point.name}\n${format.number(point.value, digits)}` }),
          ),
        ],
      };
    },
    [study, picked],
  );
  const swatches: Swatch[] = study.standings.map((row) => ({
    label: entrantName(row),
    colour: ALGORITHMS[row.algorithm].colour,
    shape: row.stages === 2 ? "dashes" : "line",
  }));
  return (
    <Section
      title="Convergence"
      help="The best so far, averaged over the seeds. The dotted line is the present layout."
    >
      <Chart label="Convergence curves by algorithm" height={280} options={options} />
      <Swatches items={swatches} />
    </Section>
  );
}
