import type { Evaluation } from "../api";
import { colourScale, format } from "../ui";

interface Colouring {
  label: string;
  ramp: "loss" | "amount";
  value: (turbine: Evaluation["turbines"][number]) => number;
  format: (value: number) => string;
  /** The scale's ends are multiples of this, so that they hold still during a drag. */
  step: number;
}

export const COLOURINGS: Record<string, Colouring> = {
  loss: {
    label: "Wake loss",
    ramp: "loss",
    value: (t) => t.wake_loss_percent,
    format: (v) => format.percent(v, 0),
    step: 1,
  },
  yield: {
    label: "Net yield",
    ramp: "amount",
    value: (t) => t.net_aep_mwh,
    format: (v) => format.quantity(v / 1000, "GWh/yr", 1),
    step: 100,
  },
  wind: { label: "Mean free wind", ramp: "amount", value: (t) => t.mean_free_speed, format: format.speed, step: 0.1 },
  rix: {
    label: "Ruggedness (RIX)",
    ramp: "loss",
    value: (t) => t.rix_percent,
    format: (v) => format.percent(v, 0),
    step: 1,
  },
};

export function scaleOf({ ramp, value, step }: Colouring, evaluation: Evaluation | undefined) {
  if (!evaluation?.turbines.length) return undefined;
  const steps = evaluation.turbines.map((turbine) => value(turbine) / step);
  const least = Math.floor(Math.min(...steps));
  return colourScale(ramp, step * least, step * Math.max(least + 1, Math.ceil(Math.max(...steps))));
}
