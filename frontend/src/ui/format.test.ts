import { expect, it } from "vitest";
import * as format from "./format";

it("gives every figure its unit, and a dash for none", () => {
  expect([688_051, 9512.4, -55_980, null].map(format.energy)).toEqual([
    "688.05 GWh/yr",
    "9,512 MWh/yr",
    "−55.98 GWh/yr",
    "–",
  ]);
});

it("signs only what shows as a change", () => {
  expect([0.05, 0.001, -0.001, -1.2].map((value) => format.signed(format.percent(value, 2)))).toEqual([
    "+0.05%",
    "0.00%",
    "0.00%",
    "−1.20%",
  ]);
});

it("refuses text that could be read as two different numbers", () => {
  expect(["1,500", "", "0x10", "12 m"].map(format.parseNumber)).toEqual([
    Number.NaN,
    Number.NaN,
    Number.NaN,
    Number.NaN,
  ]);
  expect([" 1500.5 ", "−3", "1e3"].map(format.parseNumber)).toEqual([1500.5, -3, 1000]);
});
