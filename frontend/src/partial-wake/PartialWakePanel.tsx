import { canEvaluate, useUrlState, useWorkspace } from "../app";
import { OnMap } from "../map";
import {
  type Column,
  DataTable,
  Empty,
  Failed,
  format,
  Loading,
  Section,
  Segmented,
  SelectField,
  Slider,
  Stats,
} from "../ui";
import { Exposure } from "./Exposure";
import { FrontView } from "./FrontView";
import { OverlapLayer } from "./OverlapLayer";
import { type Rotor, type RotorsInWind, STATES, useRotors } from "./rotors";

const TABS = [
  { value: "wind", label: "In one wind" },
  { value: "year", label: "Over a year" },
];

const CUT_COLUMNS: Column<Rotor["cuts"][number]>[] = [
  { title: "Wake of", value: (cut) => cut.source },
  { title: "Distance", unit: "m", value: (cut) => cut.distance_m },
  { title: "Covered", unit: "%", value: (cut) => 100 * cut.covered, digits: 1 },
  { title: "Deficit", unit: "%", value: (cut) => 100 * cut.deficit, digits: 1 },
];

export default function PartialWakePanel() {
  const { scenario } = useWorkspace();
  const [tab, setTab] = useUrlState("partial", "wind");
  if (!canEvaluate(scenario)) {
    return <Empty title="Nothing to study yet">Give this scenario a wind climate and turbines first.</Empty>;
  }
  return (
    <>
      <Segmented label="Show" hideLabel options={TABS} value={tab} onChange={setTab} />
      {tab === "year" ? <Exposure showWind={() => setTab("wind")} /> : <InOneWind />}
    </>
  );
}

function InOneWind() {
  const { directionDeg, setDirectionDeg, speedMs, setSpeedMs } = useWorkspace();
  const { data: wind, error, refetch } = useRotors();
  return (
    <>
      <div className="columns">
        <Slider
          label="Wind from"
          min={0}
          max={359}
          value={directionDeg}
          onChange={setDirectionDeg}
          format={format.degrees}
        />
        <Slider label="Speed" min={1} max={30} step={0.5} value={speedMs} onChange={setSpeedMs} format={format.speed} />
      </div>
      <Failed error={error} retry={refetch} />
      {wind ? <Rotors wind={wind} /> : !error && <Loading />}
    </>
  );
}

function Rotors({ wind }: { wind: RotorsInWind }) {
  const { selection, select } = useWorkspace();
  const worst = wind.rotors.reduce((a, b) => (b.imbalance > a.imbalance ? b : a));
  const rotor = wind.rotors.find(({ id }) => selection.has(id)) ?? worst;
  const counts = Object.entries(STATES).map(([state, { label }]) => ({
    label,
    value: format.count(wind.rotors.filter((one) => one.state === state).length, "rotor"),
  }));
  return (
    <>
      <Stats list items={counts} />
      <Section title="Front view" help="From upwind; darker is slower. Click a turbine to see its rotor.">
        <SelectField
          label="Rotor"
          hideLabel
          value={rotor.id}
          onChange={(id) => select([id])}
          options={wind.rotors.map(({ id, state, imbalance }) => ({
            value: id,
            label: `${id}: ${STATES[state].label.toLowerCase()}, imbalance ${format.percent(100 * imbalance)}`,
          }))}
        />
        <FrontView rotor={rotor} />
        {rotor.cuts.length ? (
          <DataTable label="Wakes on this rotor" rows={rotor.cuts} columns={CUT_COLUMNS} rowKey={(cut) => cut.source} />
        ) : (
          <p className="help">No wake touches this rotor in this wind.</p>
        )}
      </Section>
      <OnMap>
        <OverlapLayer wind={wind} />
      </OnMap>
    </>
  );
}
