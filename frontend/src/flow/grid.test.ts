import { expect, test } from "vitest";
import { covers, roundRange, sample } from "./grid";

const grid = { x0: 100, y0: 200, dx: 10, dy: 20, nx: 3, ny: 2, values: [0, 10, 20, 100, 110, null] };

test("rows run from the south, and values are bilinear", () => {
  expect(sample(grid, { x: 105, y: 205 })).toBe(30);
  expect(sample(grid, { x: 0, y: 999 })).toBe(100);
  expect(covers(grid, { x: 121, y: 210 })).toBe(false);
});

test("an unknown node spoils only its own cells", () => {
  expect(sample(grid, { x: 115, y: 210 })).toBeNaN();
  expect(sample(grid, { x: 110, y: 220 })).toBe(110);
});

test("a legend has round ends, and some width even where all values are equal", () => {
  expect(roundRange({ ...grid, values: [4.3, 7, 11.2] })).toEqual([4, 12]);
  const [low, high] = roundRange({ ...grid, values: [8, 8] });
  expect(low < 8 && high > 8).toBe(true);
});
