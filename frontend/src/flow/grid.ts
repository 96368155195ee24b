import type { Schemas } from "../api";
import type { Point } from "../map";

export type GridLayer = Schemas["GridLayer"];

/** Bilinear. Beyond the grid its edge holds; beside an unknown node the value is NaN. */
export function sample({ x0, y0, dx, dy, nx, ny, values }: GridLayer, { x, y }: Point): number {
  const column = Math.min(Math.max((x - x0) / dx, 0), nx - 1);
  const row = Math.min(Math.max((y - y0) / dy, 0), ny - 1);
  const along = (r: number) => {
    const west = values[r * nx + Math.floor(column)] ?? Number.NaN;
    return west + (column % 1) * ((values[r * nx + Math.ceil(column)] ?? Number.NaN) - west);
  };
  const lower = along(Math.floor(row));
  return lower + (row % 1) * (along(Math.ceil(row)) - lower);
}

export function covers({ x0, y0, dx, dy, nx, ny }: GridLayer, { x, y }: Point): boolean {
  return x >= x0 && y >= y0 && x <= x0 + (nx - 1) * dx && y <= y0 + (ny - 1) * dy;
}

/** Round ends for a legend, leaving out the `tail` of the values at each end. */
export function roundRange({ values }: GridLayer, tail = 0.002): [number, number] {
  const known = Float32Array.from(values.filter((value) => value !== null)).sort();
  if (!known.length) return [0, 1];
  const skipped = Math.floor(tail * known.length);
  const [low, high] = [known[skipped], known[known.length - 1 - skipped]];
  const step = 10 ** Math.floor(Math.log10(Math.max(high - low, Math.abs(high) / 10, 1e-3) / 3));
  const [first, last] = [Math.floor(low / step + 1e-4), Math.ceil(high / step - 1e-4)];
  return first === last ? [(first - 1) * step, (last + 1) * step] : [first * step, last * step];
}
