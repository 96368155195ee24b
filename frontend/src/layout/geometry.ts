/** Plane geometry in a project's metres. A bearing is in degrees, clockwise from grid north. */

import type { Point } from "../map/placement";

const RADIANS = Math.PI / 180;

export const centreOf = (points: readonly Point[]): Point => ({
  x: points.reduce((sum, { x }) => sum + x, 0) / points.length,
  y: points.reduce((sum, { y }) => sum + y, 0) / points.length,
});

export const distanceM = (a: Point, b: Point) => Math.hypot(b.x - a.x, b.y - a.y);

export const bearingDeg = (from: Point, to: Point) => (Math.atan2(to.x - from.x, to.y - from.y) / RADIANS + 360) % 360;

export const stepped = ({ x, y }: Point, bearing: number, metres: number): Point => ({
  x: x + metres * Math.sin(bearing * RADIANS),
  y: y + metres * Math.cos(bearing * RADIANS),
});

export const turned = (point: Point, centre: Point, clockwiseDeg: number): Point =>
  stepped(centre, bearingDeg(centre, point) + clockwiseDeg, distanceM(centre, point));

/** To the millimetre, which is all that a pointer can mean. */
export const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x * 1000) / 1000, y: Math.round(y * 1000) / 1000 });

export interface Grid {
  centre: Point;
  rows: number;
  perRow: number;
  inRowM: number;
  betweenRowsM: number;
  bearingDeg: number;
  /** Every second row is shifted by half a gap. */
  staggered: boolean;
}

export function gridPoints({ centre, rows, perRow, inRowM, betweenRowsM, bearingDeg, staggered }: Grid): Point[] {
  return Array.from({ length: rows * perRow }, (_, n) => {
    const row = Math.floor(n / perRow);
    const shift = staggered && rows > 1 ? (row % 2) / 2 - 0.25 : 0;
    const along = stepped(centre, bearingDeg, ((n % perRow) - (perRow - 1) / 2 + shift) * inRowM);
    return rounded(stepped(along, bearingDeg + 90, (row - (rows - 1) / 2) * betweenRowsM));
  });
}

/** By the even-odd rule, so `rings` may be all the outlines and holes of several polygons. */
export function isInside([x, y]: readonly number[], rings: readonly (readonly (readonly number[])[])[]): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let n = 1; n < ring.length; n++) {
      const [[x0, y0], [x1, y1]] = [ring[n - 1], ring[n]];
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
    }
  }
  return inside;
}
