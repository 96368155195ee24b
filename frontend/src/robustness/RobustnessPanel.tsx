import { useState } from "react";
import type { Schemas } from "../api";
import { RunControls, useRun, useWorkspace } from "../app";
import { OnMap } from "../map";
import { OverlapLayer } from "../partial-wake/OverlapLayer";
import { useRotors } from "../partial-wake/rotors";
import {
  ACCENT,
  Button,
  Chart,
  type Column,
  DataTable,
  DownloadLink,
  Empty,
  format,
  INK,
  Loading,
  OptionalNumberField,
  Section,
  Slider,
  Stats,
  Swatches,
  Warnings,
} from "../ui";
import { PolarPlot } from "./PolarPlot";

type Study = Schemas["Robustness"];

const TURN_COLUMNS: Column<Study["turned_roses"][number]>[] = [
  {
    title: "Rose turned",
    unit: "clockwise",
    value: (row) => row.turn,
    render: (row) => format.signed(format.degrees(row.turn)),
  },
  { title: "Yield", unit: "MWh/yr", value: (row) => row.aep_mwh },
  {
    title: "Change",
    unit: "%",
    value: (row) => row.change_percent,
    render: (row) => format.signed(format.number(row.change_percent, 2)),
  },
];

export default function RobustnessPanel() {
  const run = useRun<Study>("robustness");
  const [typed, setTyped] = useState<number | null>();
  const speed = typed === undefined ? (run.result?.speed ?? null) : typed;
  return (
    <>
      <OptionalNumberField
        label="Wind speed"
        unit="m/s"
        min={0.1}
        max={100}
        placeholder="The climate's mix of speeds"
        help="Every direction gets the same wind, so only the layout and the terrain tell them apart."
        value={speed}
        onChange={setTyped}
      />
      <RunControls run={run} options={{ speed }} action="Run the study" />
      {run.loading && <Loading />}
      {!run.result && !run.loading && (
        <Empty title="No study yet">Run it to see which directions cost this layout most.</Empty>
      )}
      {run.result && (
        <>
          <Findings study={run.result} />
          <div className="row">
            <DownloadLink href={run.downloadUrl("directions.csv")}>Power by direction (CSV)</DownloadLink>
          </div>
        </>
      )}
    </>
  );
}

function Findings({ study }: { study: Study }) {
  const { directionDeg, setDirectionDeg, setSpeedMs } = useWorkspace();
  const wind = useRotors().data;
  const { directions, best, worst, waked_turbines: waked } = study;
  const step = 360 / directions.length;
  const nearest = (degrees: number) => directions[Math.round(degrees / step) % directions.length] ?? directions[0];
  const chosen = nearest(directionDeg);

  function show(degrees: number) {
    setDirectionDeg(nearest(degrees).direction);
    setSpeedMs(study.waked_at_speed);
  }

  return (
    <>
      <Warnings warnings={study.warnings} />
      <Section
        title="Power around the compass"
        help={`Degrees from ${study.north} north. Click a direction to see it on the map.`}
      >
        <div className="row">
          <Button onClick={() => show(best.direction)}>
            Best: {best.direction}°, {format.power(best.power_kw)}
          </Button>
          <Button onClick={() => show(worst.direction)}>
            Worst: {worst.direction}°, {format.power(worst.power_kw)}
          </Button>
        </div>
        <PolarPlot rows={directions} chosen={chosen} onChoose={show} />
        <Swatches
          items={[
            { label: "With wakes", colour: ACCENT, shape: "line" },
            { label: "Without wakes", colour: INK, shape: "dashes" },
          ]}
        />
        <Slider
          label="Wind from"
          min={0}
          max={360 - step}
          step={step}
          value={chosen.direction}
          onChange={show}
          format={(value) => `${value}°`}
        />
        <Stats
          list
          items={[
            {
              label: `Power at ${chosen.direction}°`,
              value: `${format.power(chosen.power_kw)}, wake loss ${format.percent(chosen.wake_loss_percent)}`,
            },
            { label: "Mean over all directions", value: format.power(study.mean_power_kw) },
            { label: "Worst direction over the mean", value: format.percent(study.worst_over_mean_percent) },
          ]}
        />
      </Section>
      <Section
        title="Waked turbines"
        help={`At ${format.speed(study.waked_at_speed)}: least ${waked.least}, mean ${format.number(waked.mean, 1)}, most ${waked.most}.`}
      >
        <Chart
          label="Number of waked turbines by direction"
          height={140}
          options={(Plot) => ({
            x: { label: "Wind from, °", domain: [0, 360], ticks: [0, 90, 180, 270, 360] },
            y: { label: "Turbines", grid: true, zero: true, tickFormat: (n: number) => (n % 1 ? "" : n) },
            marks: [
              Plot.areaY(directions, {
                x: "direction",
                y: "waked_turbines",
                fill: ACCENT,
                fillOpacity: 0.6,
                curve: "step",
              }),
            ],
          })}
        />
      </Section>
      <Section
        title="If the rose turns"
        help="Yield after wakes, if the real winds blow this far from the measured ones."
      >
        <DataTable
          label="Yield of turned roses"
          rows={study.turned_roses}
          columns={TURN_COLUMNS}
          rowKey={(row) => `${row.turn}`}
        />
      </Section>
      <OnMap>{wind && <OverlapLayer wind={wind} />}</OnMap>
    </>
  );
}
