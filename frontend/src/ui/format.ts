/** Numbers as text, always with their unit. A missing value is a dash. */

type Maybe = number | null | undefined;

const MISSING = "–";
const formats = new Map<number, Intl.NumberFormat>();

export function number(value: Maybe, digits = 0): string {
  if (value == null || !Number.isFinite(value)) return MISSING;
  let format = formats.get(digits);
  if (!format) {
    format = new Intl.NumberFormat("en-GB", { minimumFractionDigits: digits, maximumFractionDigits: digits });
    formats.set(digits, format);
  }
  const text = format.format(Math.abs(value));
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

export function quantity(value: Maybe, unit: string, digits = 0): string {
  const text = number(value, digits);
  if (text === MISSING) return text;
  return unit === "%" || unit === "°" ? `${text}${unit}` : `${text} ${unit}`;
}

/** Puts a plus before a formatted gain: `signed(percent(1.2))`. */
export const signed = (text: string): string => (/^[\d,.]*[1-9]/.test(text) ? `+${text}` : text);

export const energy = (mwh: Maybe): string => energyBeside(mwh, mwh);

/** In the unit that suits `largestMwh`, so that the figures of one list can be compared. */
export const energyBeside = (mwh: Maybe, largestMwh: Maybe): string =>
  mwh != null && Math.abs(largestMwh ?? 0) >= 10_000 ? quantity(mwh / 1000, "GWh/yr", 2) : quantity(mwh, "MWh/yr");

export const power = (kw: Maybe): string =>
  kw != null && Math.abs(kw) >= 10_000 ? quantity(kw / 1000, "MW", 1) : quantity(kw, "kW");

export const length = (metres: Maybe): string =>
  metres != null && Math.abs(metres) >= 10_000 ? quantity(metres / 1000, "km", 1) : quantity(metres, "m");

/** `value` is in percent already. */
export const percent = (value: Maybe, digits = 1): string => quantity(value, "%", digits);
export const speed = (ms: Maybe, digits = 1): string => quantity(ms, "m/s", digits);
export const degrees = (value: Maybe, digits = 0): string => quantity(value, "°", digits);
export const count = (value: number, noun: string): string => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

export function duration(seconds: number): string {
  if (seconds < 120) return quantity(seconds, "s");
  return seconds < 7200 ? quantity(seconds / 60, "min") : quantity(seconds / 3600, "h", 1);
}

const COMPASS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];
export const compass = (directionDeg: number): string => COMPASS[Math.round((directionDeg % 360) / 22.5 + 16) % 16];

export const when = (iso: string): string =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** A key as a label: `thrust_at` becomes "Thrust at". */
export const label = (key: string): string => key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

/** What a user typed, or NaN. A comma is refused: it could be a decimal mark or a thousands separator. */
export const parseNumber = (text: string): number => {
  const plain = text.trim().replace("−", "-");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
};
