import { useCallback } from "react";
import type { Run, Schemas } from "../api";
import { useWorkspace } from "../app";
import { ACCENT, Button, Chart, format, Notice, type PlotLibrary, Section, Stats, Warnings } from "../ui";

export type Optimisation = Schemas["Optimisation"];
export type History = readonly (readonly number[])[];

export function Curve({ history, label }: { history: History; label: string }) {
  const options = useCallback(
    (Plot: PlotLibrary) => ({
      marginLeft: 58,
      x: { label: "Time (s)" },
      y: { label, grid: true, nice: true, ticks: 5 },
      marks: [
        Plot.line(history as number[][], { stroke: ACCENT, strokeWidth: 2, curve: "step-after" }),
        Plot.dot(history.slice(-1) as number[][], { fill: ACCENT }),
      ],
    }),
    [history, label],
  );
  return <Chart label={`${label} of the best layout, against time`} height={180} options={options} />;
}

/** What a finished search gained, and how. */
export function Outcome({ title, run }: { title: string; run: Run }) {
  const { project, scenario, openScenario } = useWorkspace();
  const result = run.result as Optimisation;
  const { objective, initial_objective: initial, objective_label: label, objective_unit: unit } = result;
  const figure = (value: number | null) => format.quantity(value, unit, Math.abs(objective) >= 1000 ? 0 : 3);
  const change = initial
    ? `${format.signed(format.percent((100 * (objective - initial)) / Math.abs(initial), 2))} on the start`
    : undefined;
  const other = project.scenarios.find(
    ({ id }) => id === (run.scenario === scenario.id ? run.result_scenario : run.scenario),
  );
  return (
    <Section title={title}>
      <Stats
        items={[
          ...(initial === null ? [] : [{ label: "At the start", value: figure(initial) }]),
          { label, value: figure(objective), note: change },
        ]}
      />
      {result.stopped && <Notice>The search was stopped early. This is the best that it had found.</Notice>}
      <Curve history={result.history} label={unit ? `${label} (${unit})` : label} />
      <p className="help">
        {format.label(result.algorithm)}, seed {result.seed}: {format.count(result.evaluations, "layout")} tried in{" "}
        {format.duration(result.seconds)}. {run.user && `Started by ${run.user}.`}
      </p>
      <Warnings warnings={result.warnings} />
      {other && (
        <Button onClick={() => openScenario(other.id)}>
          {other.id === run.scenario ? "Back to the starting scenario" : "Open the new scenario"}
        </Button>
      )}
    </Section>
  );
}
