import { useState } from "react";
import type { Schemas } from "../api";
import { RunControls, useRun, useWorkspace } from "../app";
import { OBJECTIVES } from "../optimise/objectives";
import { Checkbox, DownloadLink, Empty, format, Loading, NumberField, Section, Segmented, Warnings } from "../ui";
import { Convergence } from "./Convergence";
import { ALGORITHMS, type Algorithm } from "./names";
import { Standings } from "./Standings";
import "./algorithms.css";

const ALL = Object.keys(ALGORITHMS) as Algorithm[];
const STAGES = { one: [1], two: [2], both: [1, 2] };

export default function AlgorithmsPanel() {
  const { scenario } = useWorkspace();
  const run = useRun<Schemas["Comparison"]>("compare");
  const [algorithms, setAlgorithms] = useState<Algorithm[]>(ALL.filter((name) => name !== "grid_coordinate"));
  const [seeds, setSeeds] = useState(3);
  const [stages, setStages] = useState<keyof typeof STAGES>("one");
  const [start, setStart] = useState("random");
  const [unit, setUnit] = useState<"seconds" | "evaluations">("seconds");
  const [budgets, setBudgets] = useState({ seconds: 5, evaluations: 2000 });
  const [picked, setPicked] = useState<string>();

  const searches = algorithms.length * seeds * STAGES[stages].length;
  const time = unit === "seconds" ? `, about ${format.duration(searches * budgets.seconds)} on one worker` : "";
  const options = { algorithms, seeds, stages: STAGES[stages], start, [unit]: budgets[unit] };
  const choose = (name: Algorithm, on: boolean) =>
    setAlgorithms(ALL.filter((other) => (other === name ? on : algorithms.includes(other))));

  return (
    <>
      <Section
        title="Compare algorithms"
        help={`Each gets the same starts, one thread and the same budget, on this scenario's objective (${OBJECTIVES[scenario.settings.objective ?? "aep"].label.toLowerCase()}).`}
      >
        <fieldset className="field algorithm-choice">
          <legend className="visually-hidden">Algorithms</legend>
          {ALL.map((name) => (
            <Checkbox
              key={name}
              label={ALGORITHMS[name].label}
              value={algorithms.includes(name)}
              onChange={(on) => choose(name, on)}
            />
          ))}
        </fieldset>
        <div className="algorithm-options">
          <Segmented
            label="Budget in"
            value={unit}
            onChange={setUnit}
            options={[
              { value: "seconds", label: "Seconds" },
              { value: "evaluations", label: "Evaluations" },
            ]}
          />
          <NumberField
            key={unit}
            label={unit === "seconds" ? "Seconds a search" : "Evaluations a search"}
            min={1}
            integer
            value={budgets[unit]}
            onChange={(value) => setBudgets({ ...budgets, [unit]: value })}
          />
          <NumberField label="Seeds" min={1} max={30} integer value={seeds} onChange={setSeeds} />
          <Segmented
            label="Start from"
            value={start}
            onChange={setStart}
            options={[
              { value: "random", label: "Random" },
              { value: "layout", label: "This layout" },
            ]}
          />
          <Segmented
            label="Stages"
            value={stages}
            onChange={setStages}
            options={[
              { value: "one", label: "One" },
              { value: "two", label: "Two" },
              { value: "both", label: "Both" },
            ]}
          />
          <p className="help">Two stages search first without wakes, which helps on uneven land.</p>
        </div>
        <p className="help">
          {searches
            ? `${searches} ${searches === 1 ? "search" : "searches"}${time}.`
            : "Choose at least one algorithm."}
        </p>
        <RunControls run={run} options={options} action="Run the comparison" disabled={!searches} />
      </Section>
      {run.loading && <Loading />}
      {!run.result && !run.loading && (
        <Empty title="No comparison yet">Run one to see which algorithm suits this site. It changes no layout.</Empty>
      )}
      {run.result && (
        <>
          <Warnings warnings={run.result.warnings} />
          <Standings
            study={run.result}
            picked={picked}
            onPick={(name) => setPicked(name === picked ? undefined : name)}
          />
          <Convergence study={run.result} picked={picked} />
          <div className="row">
            <DownloadLink href={run.downloadUrl("comparison.csv")}>Table (CSV)</DownloadLink>
            <DownloadLink href={run.downloadUrl("comparison.xlsx")}>Table and curves (xlsx)</DownloadLink>
          </div>
        </>
      )}
    </>
  );
}
