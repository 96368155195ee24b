import { useCallback } from "react";
import { CATEGORIES, Chart, type PlotLibrary } from "../ui";

export interface Curve {
  speed_ms: number[];
  power_kw: number[];
  ct: number[];
}

function OneCurve({
  curve,
  of,
  label,
  colour,
}: {
  curve: Curve;
  of: "power_kw" | "ct";
  label: string;
  colour: string;
}) {
  const options = useCallback(
    (Plot: PlotLibrary) => {
      const rows = curve.speed_ms.map((speed, n) => ({ speed, value: curve[of][n] }));
      // The turbine stands still outside its table.
      const outline = [{ ...rows[0], value: 0 }, ...rows, { ...rows[rows.length - 1], value: 0 }];
      return {
        marginLeft: 48,
        marginBottom: 32,
        x: { label: "Wind speed (m/s)", domain: [0, Math.ceil(Math.max(...curve.speed_ms)) + 1] },
        y: { label, grid: true, nice: true, ticks: 4 },
        marks: [
          Plot.ruleY([0]),
          Plot.line(outline, { x: "speed", y: "value", stroke: colour, strokeWidth: 2 }),
          Plot.tip(rows, Plot.pointerX({ x: "speed", y: "value" })),
        ],
      };
    },
    [curve, of, label, colour],
  );
  return <Chart label={`${label} against wind speed`} height={150} options={options} />;
}

export function CurveChart({ curve }: { curve: Curve }) {
  return (
    <>
      <OneCurve curve={curve} of="power_kw" label="Power (kW)" colour={CATEGORIES[0]} />
      <OneCurve curve={curve} of="ct" label="Thrust coefficient Ct" colour={CATEGORIES[5]} />
    </>
  );
}
