import { useCallback } from "react";
import { ALGORITHMS, digitsFor } from "../algorithms/names";
import { SearchSteps } from "../algorithms/SearchSteps";
import type { Run, Schemas } from "../api";
import { useWorkspace } from "../app";
import { ACCENT, Button, Chart, format, Notice, type PlotLibrary, Section, Stats, Warnings } from "../ui";

export type Optimisation = Schemas["Optimisation"];
export type History = readonly (readonly number[])[];

function Curve({ history, label }: { history: History; label: string }) {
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

interface GainProps {
  history: History;
  label: string;
  unit: string;
  /** By default the history's first and last. Null for a search that began with no turbines. */
  initial?: number | null;
  best?: number;
}

export function Gain({
  history,
  label,
  unit,
  initial = history[0][1],
  best = history[history.length - 1][1],
}: GainProps) {
  const figure = (value: number) => format.quantity(value, unit, digitsFor(best));
  const note = initial
    ? `${format.signed(format.percent((100 * (best - initial)) / Math.abs(initial), 2))} on the start`
    : undefined;
  const start = initial === null ? [] : [{ label: "At the start", value: figure(initial) }];
  return (
    <>
      <Stats items={[...start, { label, value: figure(best), note }]} />
      <Curve history={history} label={unit ? `${label} (${unit})` : label} />
    </>
  );
}

/** What a finished search gained, and how. */
export function Outcome({ title, run }: { title: string; run: Run }) {
  const { project, scenario, openScenario } = useWorkspace();
  const result = run.result as Optimisation;
  const other = project.scenarios.find(
    ({ id }) => id === (run.scenario === scenario.id ? run.result_scenario : run.scenario),
  );
  return (
    <Section title={title}>
      <Gain
        history={result.history}
        label={result.objective_label}
        unit={result.objective_unit.replace(" a year", "/yr")}
        initial={result.initial_objective}
        best={result.objective}
      />
      {result.stopped && <Notice>The search was stopped early. This is the best that it had found.</Notice>}
      <p className="help">
        {ALGORITHMS[result.algorithm].label}, seed {result.seed}: {format.count(result.evaluations, "layout")} tried in{" "}
        {format.duration(result.seconds)}. {run.user && `Started by ${run.user}.`}
      </p>
      <SearchSteps result={result} />
      <Warnings warnings={result.warnings} />
      {other && (
        <Button onClick={() => openScenario(other.id)}>
          {other.id === run.scenario ? "Back to the starting scenario" : "Open the new scenario"}
        </Button>
      )}
    </Section>
  );
}
