import { useState } from "react";
import type { Schemas } from "../api";
import {
  ACCENT,
  Chart,
  ColourBar,
  type ColourScale,
  colourScale,
  format,
  Section,
  Segmented,
  Stats,
  Warnings,
} from "../ui";

type Result = Schemas["LearnedWake"];

const ofInflow = (share: number) => format.percent(100 * share, Math.abs(share) < 0.01 ? 2 : 1);

/** How a trained model does at the inflow speeds that were held back from it. */
export function Training({ training }: { training: Result }) {
  const { fields, held_back: heldBack, trained_speeds: trained } = training;
  const [speed, setSpeed] = useState(fields[Math.floor((fields.length - 1) / 3)].speed);
  const { given, predicted } = fields.find((field) => field.speed === speed) ?? fields[0];
  const error = predicted.map((row, distance) => row.map((value, radius) => value - given[distance][radius]));
  const deficits = colourScale("loss", 0, Math.max(...given.flat(), ...predicted.flat()));
  const worst = Math.max(0.001, ...error.flat().map(Math.abs));
  const errors = colourScale("difference", -worst, worst);

  return (
    <>
      <Warnings warnings={training.warnings} />
      <Section title={`The model of ${training.type_name}`} help={`From ${training.file ?? "eddy-viscosity fields"}.`}>
        <Stats
          items={[
            {
              label: "Greatest error beyond 4 D",
              value: format.percent(training.far_error_percent, 2),
              note: "of the inflow speed",
            },
            {
              label: "Trained on",
              value: format.count(trained.length, "speed"),
              note: `${format.number(trained[0], 1)} to ${format.speed(trained.at(-1))}`,
            },
            { label: "Held back", value: format.count(heldBack.length, "speed"), note: "never seen in training" },
          ]}
        />
      </Section>
      <Section title="At a held-back speed" help="The share of the inflow speed that is lost. Lengths in diameters.">
        <Segmented
          label="Inflow speed"
          hideLabel
          value={speed}
          onChange={setSpeed}
          options={fields.map((field) => ({ value: field.speed, label: format.speed(field.speed, 2) }))}
        />
        <FieldMap title="Given" values={given} scale={deficits} axes={training} />
        <FieldMap title="Predicted" values={predicted} scale={deficits} axes={training} />
        <ColourBar scale={deficits} format={ofInflow} />
        <FieldMap title="Predicted minus given" values={error} scale={errors} axes={training} />
        <ColourBar scale={errors} format={ofInflow} />
      </Section>
      <Section title="Greatest error beyond 4 D">
        <Chart
          label="Greatest error at each held-back speed"
          height={140}
          options={(Plot) => ({
            x: { label: "Inflow speed, m/s" },
            y: { label: "% of the inflow speed", grid: true, zero: true },
            marks: [Plot.dot(heldBack, { x: "speed", y: "far_error_percent", fill: ACCENT })],
          })}
        />
      </Section>
    </>
  );
}

interface FieldMapProps {
  title: string;
  values: number[][];
  scale: ColourScale;
  axes: Pick<Result, "distance_d" | "radius_d">;
}

function FieldMap({ title, values, scale, axes: { distance_d: distances, radius_d: radii } }: FieldMapProps) {
  // Both sides of the centre line, row by row.
  const outwards = radii.map((_, radius) => values.map((row) => row[radius]));
  const rows = [...outwards.slice(1).reverse(), ...outwards];
  const widest = radii[radii.length - 1];
  const frame = { x1: distances[0], x2: distances[distances.length - 1], y1: -widest, y2: widest };
  return (
    <Chart
      label={`${title} wake field`}
      height={132}
      options={(Plot) => ({
        marginTop: 18,
        x: { label: null, tickFormat: (value: number) => `${value} D` },
        y: { label: title, labelArrow: "none", ticks: 3 },
        color: { type: "identity" },
        marks: [Plot.raster(rows.flat().map(scale), { width: distances.length, height: rows.length, ...frame })],
      })}
    />
  );
}
