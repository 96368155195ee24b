import { expect, test } from "vitest";
import { isDark, showSpeed } from "./scales";

test("a legend that leaves out a peak says that its end is open", () => {
  const values = Array.from({ length: 1000 }, (_, n) => (n ? 8 + n / 1000 : 12));
  const { scale } = showSpeed("Speed", { x0: 0, y0: 0, dx: 1, dy: 1, nx: 100, ny: 10, values });
  expect([scale.max, scale.openAbove, scale.openBelow]).toEqual([9, true, false]);
});

test("an even wind with a few wakes is a light picture", () => {
  const picture = (values: number[]) => showSpeed("Speed", { x0: 0, y0: 0, dx: 1, dy: 1, nx: 2, ny: 2, values });
  expect([isDark(picture([8, 8, 8, 2])), isDark(picture([2, 3, 4, 8]))]).toEqual([false, true]);
});
