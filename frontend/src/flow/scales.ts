import { type ColourScale, colourScale, format, rgb } from "../ui";
import { type GridLayer, roundRange } from "./grid";

/** Lightness rises steadily with height, so the tints read the same with any colour vision. */
const ELEVATION_TINTS = ["#93b596", "#b5c8a2", "#d8d6ae", "#ecdfbf", "#fbf5e8"].map(rgb);
export const WAKE_SCALE = Object.assign(colourScale("loss", 0, 40), { openAbove: true });
const FAINTEST_WAKE_PERCENT = 8;

export function elevationScale(elevation: GridLayer): ColourScale {
  const [min, max] = roundRange(elevation, 0);
  function tint(metres: number) {
    const position = (ELEVATION_TINTS.length - 1) * Math.min(1, Math.max(0, (metres - min) / (max - min)));
    const [below, above] = [ELEVATION_TINTS[Math.floor(position)], ELEVATION_TINTS[Math.ceil(position)]];
    return `rgb(${below.map((channel, n) => Math.round(channel + (position % 1) * (above[n] - channel)))})`;
  }
  return Object.assign(tint, { min, max });
}

/** A grid as it is shown: its colours, and the words of its legend. */
export interface Shown {
  title: string;
  grid: GridLayer;
  scale: ColourScale;
  opacity: (value: number) => number;
  format: (value: number) => string;
}

function amount(title: string, grid: GridLayer, text: Shown["format"]): Shown {
  const [min, max] = roundRange(grid);
  const scale = Object.assign(colourScale("amount", min, max), {
    openBelow: grid.values.some((value) => value !== null && value < min),
    openAbove: grid.values.some((value) => value !== null && value > max),
  });
  return { title, grid, scale, opacity: () => 0.82, format: text };
}

/** Whether most of an amount's picture lies in the dark part of its scale, where lines must be light. */
export function isDark({ grid: { values }, scale: { min, max } }: Shown): boolean {
  return values.filter((value) => value !== null && value < min + 0.65 * (max - min)).length > values.length / 2;
}

export const showSpeed = (title: string, grid: GridLayer) => amount(title, grid, format.speed);
export const showYield = (title: string, grid: GridLayer) =>
  amount(title, grid, (mwh) => format.quantity(mwh / 1000, "GWh/yr", 1));

export const showWakes = (title: string, grid: GridLayer): Shown => ({
  title,
  grid,
  scale: WAKE_SCALE,
  opacity: (percent) => 0.92 * Math.min(1, percent / FAINTEST_WAKE_PERCENT),
  format: (percent) => format.percent(percent, 0),
});
