/** A turbine that faces +x: a tower of height 1, and a nacelle and rotor of diameter 1 around the tower's top. */

import { meshOf, type Sheet, tube, type Vector } from "./mesh";

const OVERHANG = 0.045;

const alongShaft = (stations: readonly number[]) => stations.map((x): Vector => [x, 0, 0]);

function blade(angle: number): Sheet {
  const spans = [0, 0.04, 0.11, 0.25, 0.42, 0.5];
  const centre = spans.map((span): Vector => [OVERHANG, span * Math.sin(angle), span * Math.cos(angle)]);
  return tube(centre, [0.011, 0.012, 0.021, 0.015, 0.008, 0.002], 6);
}

/** Scaled by the rotor's diameter across, and by the hub height upward. */
export const TOWER = meshOf([
  tube(
    [
      [0, 0, -0.05],
      [0, 0, 1],
    ],
    [0.024, 0.014],
    10,
  ),
]);

export const ROTOR = meshOf([
  tube(alongShaft([-0.07, -0.065, 0.03, 0.055, 0.072]), [0, 0.021, 0.023, 0.018, 0], 10),
  ...[0, 1, 2].map((n) => blade((2 * Math.PI * n) / 3)),
]);

/** deck.gl's yaw is anticlockwise from east; a bearing is clockwise from north. */
export const yawDeg = (facingDeg: number) => 90 - facingDeg;
