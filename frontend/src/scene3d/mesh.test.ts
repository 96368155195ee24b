import { expect, test } from "vitest";
import { meshOf, tube } from "./mesh";
import { ROTOR } from "./turbineMeshes";

test("a tube's rings have their radii, square to a climbing centre line, and face outward", () => {
  const sheet = tube(
    [
      [0, 0, 0],
      [30, 0, 40],
    ],
    [5, 9],
    8,
  );
  for (const { at } of sheet[1]) {
    expect(Math.hypot(at[0] - 30, at[1], at[2] - 40)).toBeCloseTo(9);
    expect(30 * (at[0] - 30) + 40 * (at[2] - 40)).toBeCloseTo(0);
  }
  const { positions, normals } = meshOf([sheet]).attributes;
  expect([3, 4, 5].reduce((sum, n) => sum + positions.value[n] * normals.value[n], 0)).toBeGreaterThan(4);
});

test("the rotor's diameter is 1, so that a turbine is drawn to scale", () => {
  const points = ROTOR.attributes.positions.value;
  const radii = Array.from({ length: points.length / 3 }, (_, n) => Math.hypot(points[3 * n + 1], points[3 * n + 2]));
  expect(Math.max(...radii)).toBeCloseTo(0.5, 3);
});
