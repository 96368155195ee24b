import { useState } from "react";
import { RunControls, useRun, useUrlState, useWorkspace } from "../app";
import { DownloadLink, Empty, Loading, NumberField, Segmented, Warnings } from "../ui";
import { Exceedance } from "./Exceedance";
import { MIN_SAMPLES, type RecordChoice, type Study } from "./figures";
import { PowerIntervals } from "./PowerIntervals";
import { RecordLengths } from "./RecordLengths";
import { WindIntervals } from "./WindIntervals";

const TABS = [
  { value: "yield", label: "P50 to P90" },
  { value: "power", label: "Power" },
  { value: "wind", label: "Wind" },
  { value: "layouts", label: "Effect on layout" },
];

export default function UncertaintyPanel() {
  const [tab, setTab] = useUrlState("uncertainty", "yield");
  return (
    <>
      <Segmented label="Show" hideLabel options={TABS} value={tab} onChange={setTab} />
      {tab === "layouts" ? <RecordLengths /> : <Intervals tab={tab} />}
    </>
  );
}

function Intervals({ tab }: { tab: string }) {
  const { scenario } = useWorkspace();
  const run = useRun<Study>("uncertainty");
  const study = run.result;
  const [typed, setTyped] = useState<RecordChoice & { target_percent?: number }>({});
  const measured = study?.method === "block_bootstrap" && !run.stale;
  const last = measured || study?.seed == null ? undefined : study;
  const samples = typed.samples ?? last?.samples ?? scenario.settings.uncertainty?.samples ?? 10_000;
  const seed = typed.seed ?? last?.seed ?? scenario.settings.uncertainty?.seed ?? 0;
  const target = typed.target_percent ?? study?.target_percent ?? 2;
  const options = { ...(!measured && { ...typed, ...(last && { samples, seed }) }), target_percent: target };

  function follow(changed: RecordChoice) {
    setTyped({ ...typed, ...changed });
    if (study) run.start({ ...options, ...(!measured && changed) });
  }

  return (
    <>
      <div className="columns">
        {!measured && (
          <>
            <NumberField
              label="Records"
              help="Drawn from the climate. A measured series uses its own."
              integer
              min={MIN_SAMPLES}
              value={samples}
              onChange={(value) => setTyped({ ...typed, samples: value })}
            />
            <NumberField
              label="Seed"
              help="Another seed draws other records."
              integer
              min={0}
              value={seed}
              onChange={(value) => setTyped({ ...typed, seed: value })}
            />
          </>
        )}
        <NumberField
          label="Margin wanted"
          help="For how long to measure."
          unit="± %"
          min={0.01}
          max={100}
          value={target}
          onChange={(value) => setTyped({ ...typed, target_percent: value })}
        />
      </div>
      <RunControls run={run} options={options} action="Run the study" />
      <Warnings warnings={study?.warnings} />
      {run.loading && <Loading />}
      {tab === "yield" && <Exceedance study={study} onSaved={follow} />}
      {study && tab === "power" && <PowerIntervals study={study} />}
      {study && tab === "wind" && <WindIntervals study={study} />}
      {!study && !run.loading && tab !== "yield" && (
        <Empty title="No study yet">Run it to see how much a limited record of the wind leaves unknown.</Empty>
      )}
      {study && (
        <div className="row">
          <DownloadLink href={run.downloadUrl("uncertainty.xlsx")}>All tables (xlsx)</DownloadLink>
        </div>
      )}
    </>
  );
}
