import { expect, it } from "vitest";
import { rebased } from "./rebased";

it("keeps what a teammate changed, added and removed beside the user's own changes", () => {
  const base = { availability: 3, electrical: 2, icing: 1, other: 1 };
  const mine = { availability: 4, electrical: 2, icing: 1 };
  const stored = { availability: 3, electrical: 2.5, other: 1, noise: 5 };
  expect(rebased(base, mine, stored)).toEqual({ availability: 4, electrical: 2.5, noise: 5 });
});

it("takes a quick change back to the first value as a change", () => {
  expect(rebased({ k: 0.03 }, { k: 0.03 }, { k: 0.05 }, { k: 0.05 })).toEqual({ k: 0.03 });
});

it("replaces a setting that is a single value", () => {
  expect(rebased({ along: 6, across: 3 }, 4, { along: 7, across: 3 })).toBe(4);
});
