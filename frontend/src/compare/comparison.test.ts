import { expect, test } from "vitest";
import { bySector, changesBetween, chosenIds } from "./comparison";

test("a URL's scenarios keep their order, without unknown or repeated ones", () => {
  expect(chosenIds("9,3,77,3,x", [3, 5, 9], 5)).toEqual([9, 3]);
  expect(chosenIds("", [3, 5, 9], 9)).toEqual([3, 9]);
  expect(chosenIds("", [3, 5, 9], 3)).toEqual([3, 5]);
});

test("turbines are matched by name, not by order", () => {
  const at = (id: string, x: number, y: number) => ({ id, x, y });
  const changes = changesBetween(
    [at("a", 0, 0), at("b", 9, 9), at("c", 1, 1)],
    [at("b", 9, 9), at("a", 30, 40), at("d", 1, 1)],
  );
  expect(changes.moves.map(({ to, distanceM }) => [to.id, distanceM])).toEqual([["a", 50]]);
  expect([changes.added, changes.removed]).toEqual([[at("d", 1, 1)], 1]);
});

test("the northern sector takes both sides of north", () => {
  expect(bySector([0, 44, 45, 350], [1, 2, 4, 8], 4)).toEqual([11, 4, 0, 0]);
});
