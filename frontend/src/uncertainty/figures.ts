import type { Schemas } from "../api";
import { format } from "../ui";

export type Study = Schemas["Uncertainty"];
export type RecordStudy = Schemas["RecordStudy"];

export type RecordChoice = { samples?: number; seed?: number };

export const MIN_SAMPLES = 30;
const DAYS_A_YEAR = 365.25;

export const within = (mean: number, margin: number, unit: string, digits = 0) =>
  `${format.number(mean, digits)} ± ${format.quantity(margin, unit, digits)}`;

export function period(days: number): string {
  if (days < 2) return format.duration(days * 86_400);
  return days < 2 * DAYS_A_YEAR ? format.quantity(days, "days") : format.quantity(days / DAYS_A_YEAR, "years", 1);
}

/** The margin, in percent of mean power, after each length of record. A record of no power has none. */
export const marginsByLength = (study: Pick<Study, "lengths">) =>
  study.lengths
    .filter((row) => row.mean_power_kw > 0 && row.margin_kw > 0)
    .map((row) => ({ ...row, percent: (100 * row.margin_kw) / row.mean_power_kw }));

/** The mean over the repeats of each length of record, as gains over the layout that the searches started from. */
export function gainsByLength({ trials, initial_true_power_kw: initialKw }: Omit<RecordStudy, "warnings">) {
  return [...new Set(trials.map((trial) => trial.samples))].map((samples) => {
    const repeats = trials.filter((trial) => trial.samples === samples);
    const mean = (value: (trial: (typeof trials)[number]) => number) =>
      repeats.reduce((sum, trial) => sum + value(trial), 0) / repeats.length;
    return {
      samples,
      days: repeats[0].days,
      marginKw: mean((trial) => trial.margin_kw),
      believedGainKw: mean((trial) => trial.believed_gain_kw),
      trueGainKw: mean((trial) => trial.true_power_kw - initialKw),
    };
  });
}
