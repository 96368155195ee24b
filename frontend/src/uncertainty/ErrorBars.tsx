import { ACCENT, CATEGORIES, Chart } from "../ui";
import { within } from "./figures";

export interface Bar {
  name: string;
  mean: number;
  margin: number;
  /** The value that the records are drawn around. */
  truth?: number | null;
}

interface ErrorBarsProps {
  /** What is measured, such as "Mean power", and by what, such as "Turbine". */
  quantity: string;
  by: string;
  unit: string;
  digits?: number;
  bars: readonly Bar[];
  onPick?: (name: string) => void;
}

export const TRUTH = CATEGORIES[1];
const PX_A_LETTER = 8;

/** Means with their 95% intervals. */
export function ErrorBars({ quantity, by, unit, digits = 0, bars, onPick }: ErrorBarsProps) {
  const names = bars.map((bar) => bar.name);
  const longest = Math.max(...names.map((name) => name.length));
  // With no spread to show, the axis would magnify rounding errors.
  const even = bars.every(({ mean, margin }) => Math.abs(mean - bars[0].mean) + margin < 0.1 ** (digits + 1));
  return (
    <Chart
      label={`${quantity} by ${by.toLowerCase()}, with 95% intervals`}
      height={180}
      onPick={(bar) => onPick?.((bar as Bar).name)}
      options={(Plot, width) => {
        const every = Math.ceil((names.length * (longest + 1) * PX_A_LETTER) / width);
        return {
          marginLeft: 46,
          x: { type: "band", domain: names, ticks: names.filter((_, n) => n % every === 0), label: by },
          y: { label: `${quantity}, ${unit}`, grid: true, nice: true, zero: even },
          marks: [
            Plot.ruleX(bars, {
              x: "name",
              y1: (bar) => bar.mean - bar.margin,
              y2: (bar) => bar.mean + bar.margin,
              stroke: ACCENT,
            }),
            Plot.tickY(bars, { x: "name", y: (bar) => bar.truth, stroke: TRUTH, strokeWidth: 2, inset: 6 }),
            Plot.dot(bars, {
              x: "name",
              y: "mean",
              r: bars.length > 40 ? 1.8 : 2.8,
              fill: ACCENT,
              tip: "x",
              title: (bar) => `${bar.name}: ${within(bar.mean, bar.margin, unit, digits)}`,
            }),
          ],
        };
      }}
    />
  );
}
