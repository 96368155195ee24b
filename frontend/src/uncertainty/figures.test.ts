import { expect, test } from "vitest";
import { gainsByLength, marginsByLength, period } from "./figures";

test("a period takes the unit that suits it", () => {
  expect([0.25, 21.4, 3652.5].map(period)).toEqual(["6.0 h", "21 days", "10.0 years"]);
});

test("a length with no power is left off the logarithmic axes", () => {
  const row = { samples: 100, days: 1, distribution_rmse: null };
  const lengths = [
    { ...row, mean_power_kw: 0, margin_kw: 0 },
    { ...row, mean_power_kw: 400, margin_kw: 10 },
  ];
  expect(marginsByLength({ lengths }).map(({ percent }) => percent)).toEqual([2.5]);
});

test("gains are averaged over the repeats of each length", () => {
  const trial = (samples: number, believed: number, real: number) => ({
    samples,
    days: 1,
    repeat: 1,
    mean_power_kw: 0,
    margin_kw: 0,
    believed_gain_kw: believed,
    true_power_kw: real,
    turbines: [],
  });
  const trials = [trial(100, 30, 1004), trial(100, 20, 1008), trial(900, 12, 1011)];
  expect(gainsByLength({ trials, initial_true_power_kw: 1000 })).toMatchObject([
    { samples: 100, believedGainKw: 25, trueGainKw: 6 },
    { samples: 900, believedGainKw: 12, trueGainKw: 11 },
  ]);
});
