import type { Schemas } from "../api";

export type Table = Schemas["ShutdownTable"];
export type Row = Table["rows"][number];

/** The rows of one speed, in order of direction. */
export const rowsAt = (table: Table, speedMs: number): Row[] => table.rows.filter((row) => row.speed === speedMs);

/** The row that a controller would use in wind from this direction. */
export const rowFor = (rows: readonly Row[], directionDeg: number): Row =>
  rows[Math.round(((((directionDeg % 360) + 360) % 360) * rows.length) / 360) % rows.length];

/** The stretches of neighbouring rows that pass a test, as [first, count]. */
export function stretches(rows: readonly Row[], test: (row: Row) => boolean): [number, number][] {
  const found: [number, number][] = [];
  rows.forEach((row, n) => {
    if (!test(row)) return;
    const last = found.at(-1);
    if (last && last[0] + last[1] === n) last[1] += 1;
    else found.push([n, 1]);
  });
  return found;
}
