/** Colours and scales that stay distinct with every common kind of colour blindness. */

import { interpolateBlues, interpolateMagma, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";

export const INK = "#1b2a33";
export const MUTED = "#566772";
export const ACCENT = "#0b6580";
export const DANGER = "#b93a0c";
export const NEUTRAL = "#b4bfc6";

/** Okabe and Ito's palette, strongest first. */
export const CATEGORIES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#f0e442"];

/** Each maps 0…1 to a CSS colour. */
export const RAMPS = {
  amount: interpolateViridis,
  loss: (share: number) => interpolateMagma(0.96 - 0.72 * share),
  blues: (share: number) => interpolateBlues(0.2 + 0.8 * share),
  difference: interpolateRdBu,
};

export interface ColourScale {
  (value: number): string;
  min: number;
  max: number;
  /** Values go beyond this end, and get its colour. */
  openBelow?: boolean;
  openAbove?: boolean;
}

export function colourScale(ramp: keyof typeof RAMPS, min: number, max: number): ColourScale {
  const share = (value: number) => (max > min ? Math.min(1, Math.max(0, (value - min) / (max - min))) : 0);
  return Object.assign((value: number) => RAMPS[ramp](share(value)), { min, max });
}

/** The channels of a `#rrggbb` or `rgb(…)` colour, for canvases and deck.gl. */
export function rgb(colour: string): [number, number, number] {
  const channels = colour.startsWith("#")
    ? [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
    : (colour.match(/[\d.]+/g) ?? []).map(Number);
  return [channels[0], channels[1], channels[2]];
}
