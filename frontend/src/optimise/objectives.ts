import type { Schemas } from "../api";

export type Objective = NonNullable<Schemas["OptimizeOptions"]["objective"]>;

export const OBJECTIVES: Record<Objective, { label: string; unit: string; help: string }> = {
  aep: { label: "Yield", unit: "MWh/yr", help: "The most energy in a year, after wakes." },
  wind_speed: { label: "Wind speed at the rotors", unit: "", help: "The highest waked speed, at one reference speed." },
  power_per_cost: {
    label: "Power per cost",
    unit: "kW",
    help: "Mean power over a cost that depends only on the number of turbines.",
  },
  profit: { label: "Profit", unit: "currency/yr", help: "Yearly income less cost, at the prices of the Model panel." },
  lcoe: {
    label: "Cost of energy",
    unit: "currency/MWh",
    help: "The lowest cost of a MWh, with turbines, cable and running cost.",
  },
  uniform_directions: {
    label: "Yield in any direction",
    unit: "MWh/yr",
    help: "The yield if every direction were equally likely.",
  },
  worst_direction: {
    label: "Worst direction",
    unit: "MWh/yr",
    help: "The yield in the direction that has the deepest wakes.",
  },
  lower_bound: { label: "Lower bound of power", unit: "kW", help: "The lower end of the 95% interval of mean power." },
};
