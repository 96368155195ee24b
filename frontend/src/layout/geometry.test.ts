import { expect, it } from "vitest";
import { bearingDeg, gridPoints, isInside, rounded, turned } from "./geometry";

it("turns clockwise, as bearings run", () => {
  expect(rounded(turned({ x: 10, y: 120 }, { x: 10, y: 20 }, 90))).toEqual({ x: 110, y: 20 });
  expect(bearingDeg({ x: 0, y: 0 }, { x: -1, y: 1 })).toBeCloseTo(315);
});

it("lays rows along their bearing, about the centre", () => {
  const grid = { centre: { x: 1000, y: 2000 }, rows: 2, perRow: 2, inRowM: 400, betweenRowsM: 600, bearingDeg: 90 };
  const pairs = (staggered) => gridPoints({ ...grid, staggered }).map(({ x, y }) => `${x} ${y}`);
  expect(pairs(false)).toEqual(["800 2300", "1200 2300", "800 1700", "1200 1700"]);
  expect(pairs(true)).toEqual(["700 2300", "1100 2300", "900 1700", "1300 1700"]);
});

it("counts a hole as outside", () => {
  const square = (r) => [
    [-r, -r],
    [r, -r],
    [r, r],
    [-r, r],
    [-r, -r],
  ];
  expect([0, 2, 4].map((x) => isInside([x, 0], [square(3), square(1)]))).toEqual([false, true, false]);
});
