import type { Frame } from "../api/types";

export interface LatLng {
  lat: number;
  lng: number;
}

export interface Point {
  x: number;
  y: number;
}

/** Between a project's metres and the map. */
export interface Placement {
  toLatLng: (point: Point) => LatLng;
  toXy: (place: LatLng) => Point;
}

const FRAME_UNIT_M = 10_000;

function cubic(coefficients: readonly number[], u: number, v: number): number {
  const terms = [1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v];
  return terms.reduce((sum, term, n) => sum + term * coefficients[n], 0);
}

/** The server fits its projection with cubics, so that the page needs no datum tables. */
export function placementOf(frame: Frame): Placement {
  return {
    toLatLng({ x, y }) {
      const [u, v] = [(x - frame.x) / FRAME_UNIT_M, (y - frame.y) / FRAME_UNIT_M];
      return { lng: cubic(frame.to_lon_lat[0], u, v), lat: cubic(frame.to_lon_lat[1], u, v) };
    },
    toXy({ lat, lng }) {
      const [u, v] = [lng - frame.lon, lat - frame.lat];
      return { x: cubic(frame.to_xy[0], u, v), y: cubic(frame.to_xy[1], u, v) };
    },
  };
}
