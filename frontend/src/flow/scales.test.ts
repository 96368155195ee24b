import { expect, test } from "vitest";
import { showSpeed } from "./scales";

test("a legend that leaves out a peak says that its end is open", () => {
  const values = Array.from({ length: 1000 }, (_, n) => (n ? 8 + n / 1000 : 12));
  const { scale } = showSpeed("Speed", { x0: 0, y0: 0, dx: 1, dy: 1, nx: 100, ny: 10, values });
  expect([scale.max, scale.openAbove, scale.openBelow]).toEqual([9, true, false]);
});
