import { expect, test } from "vitest";
import { bySector, changesBetween, chosenIds, shortestChanges } from "./comparison";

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

test("paired by place, turbines that only traded names have not moved", () => {
  const at = (id: string, x: number) => ({ id, x, y: 0 });
  const before = [at("a", 0), at("b", 500), at("c", 1000)];
  const after = [at("a", 1030), at("b", 4000), at("c", 500), at("d", -40)];
  const { moves, added, removed } = shortestChanges(before, after);
  expect(moves.map(({ from, to, distanceM }) => [from.id, to.id, distanceM])).toEqual([
    ["a", "d", 40],
    ["c", "a", 30],
  ]);
  expect([added, removed]).toEqual([[at("b", 4000)], 0]);
  expect(shortestChanges(after, before).removed).toBe(1);
});

test("the northern sector takes both sides of north", () => {
  expect(bySector([0, 44, 45, 350], [1, 2, 4, 8], 4)).toEqual([11, 4, 0, 0]);
});
