import { useState } from "react";
import { RunControls, useRun } from "../app";
import {
  CATEGORIES,
  Chart,
  DataTable,
  DownloadLink,
  Empty,
  format,
  Loading,
  NumberField,
  Section,
  Warnings,
} from "../ui";
import { gainsByLength, MIN_SAMPLES, period, type RecordStudy } from "./figures";

const LENGTHS = ["Short", "Medium", "Long"];
const SCORES = ["On its own records", "On the true climate"];

/** Layouts optimised under three lengths of record, and what each is really worth. */
export function RecordLengths() {
  const run = useRun<RecordStudy>("record_study");
  const [samples, setSamples] = useState([1000, 10_000, 100_000]);
  const [seconds, setSeconds] = useState(5);
  const [repeats, setRepeats] = useState(3);
  return (
    <>
      <p className="help">
        A layout that is optimised on a short record fits that record's accidents. This raises the lower end of the 95%
        interval under each length of record, then scores the layouts on the whole climate.
      </p>
      <div className="columns">
        {LENGTHS.map((name, index) => (
          <NumberField
            key={name}
            label={name}
            unit="records"
            integer
            min={MIN_SAMPLES}
            value={samples[index]}
            onChange={(value) => setSamples(samples.with(index, value))}
          />
        ))}
      </div>
      <div className="columns">
        <NumberField label="Each search" unit="s" min={0.1} max={600} value={seconds} onChange={setSeconds} />
        <NumberField
          label="Repeats"
          help={`Each draws new records. About ${format.duration(seconds * repeats * samples.length)} in all.`}
          integer
          min={1}
          max={20}
          value={repeats}
          onChange={setRepeats}
        />
      </div>
      <RunControls run={run} options={{ samples, seconds, repeats }} action="Run the searches" />
      {run.loading && <Loading />}
      {!run.loading && !run.result && <Empty title="No searches yet">They leave this scenario as it is.</Empty>}
      {run.result && <Gains study={run.result} layoutsUrl={run.downloadUrl("layouts.csv")} />}
    </>
  );
}

function Gains({ study, layoutsUrl }: { study: RecordStudy; layoutsUrl: string }) {
  const dots = study.trials.flatMap((trial) => [
    { samples: trial.samples, score: SCORES[0], kw: trial.believed_gain_kw },
    { samples: trial.samples, score: SCORES[1], kw: trial.true_power_kw - study.initial_true_power_kw },
  ]);
  return (
    <Section
      title="Gain over this layout"
      help={`This layout's true mean power is ${format.power(study.initial_true_power_kw)}.`}
    >
      <Warnings warnings={study.warnings} />
      <Chart
        label="The believed and the true gain of each search, by length of record"
        options={(Plot) => ({
          marginLeft: 46,
          fx: { label: "Records", axis: "bottom", tickFormat: (count: number) => format.number(count) },
          x: { axis: null, domain: SCORES },
          y: { label: "Gain, kW", grid: true, nice: true },
          color: { domain: SCORES, range: CATEGORIES, legend: true },
          marks: [Plot.ruleY([0]), Plot.dot(dots, { fx: "samples", x: "score", y: "kw", fill: "score", r: 4 })],
        })}
      />
      <DataTable
        label="Mean gains by length of record"
        rows={gainsByLength(study)}
        rowKey={(row) => String(row.samples)}
        columns={[
          { title: "Records", value: (row) => row.samples },
          { title: "Period", value: (row) => row.days, render: (row) => period(row.days) },
          { title: "Margin of power", unit: "± kW", value: (row) => row.marginKw, digits: 1 },
          { title: "Believed gain", unit: "kW", value: (row) => row.believedGainKw, digits: 1 },
          { title: "True gain", unit: "kW", value: (row) => row.trueGainKw, digits: 1 },
        ]}
      />
      <DownloadLink href={layoutsUrl}>The layouts (CSV)</DownloadLink>
    </Section>
  );
}
