import { format, type Stat } from "../../ui";
import type { Facts, Kind } from "./types";

type Line = [label: string, value: string | false | 0 | null | undefined];

const { number, quantity, speed } = format;
const list = (values: readonly number[] | undefined, unit: string) =>
  values &&
  (values.length > 6 ? `${values.length}, from ${values[0]} to ${values.at(-1)}${unit}` : values.join(", ") + unit);
const cells = (facts: Facts) => facts.columns && `${number(facts.columns)} × ${number(facts.rows)}`;
const moment = (iso: string | undefined) => iso?.slice(0, 16).replace("T", " ");

const LINES: Record<Kind, (facts: Facts) => Line[]> = {
  terrain: (facts) => [
    ["Elevation", facts.min != null && `${number(facts.min)} to ${quantity(facts.max, "m")}`],
    ["Cells", cells(facts)],
    ["Blank cells", facts.holes && number(facts.holes)],
    ["Contours", facts.contours && number(facts.contours)],
    ["Roughness lines", facts.roughness_lines && number(facts.roughness_lines)],
  ],
  wind: (facts) => [
    [facts.records ? "Measured mean speed" : "Mean speed", facts.mean_speed && speed(facts.mean_speed, 2)],
    ["Binned mean speed", facts.binned_mean_speed && speed(facts.binned_mean_speed, 2)],
    [
      "Over the area",
      facts.least_mean_speed && `${number(facts.least_mean_speed, 2)} to ${speed(facts.greatest_mean_speed, 2)}`,
    ],
    ["Records", facts.records && `${number(facts.records)} of ${number(facts.rows)}, every ${facts.step_minutes} min`],
    ["Period", facts.first && `${moment(facts.first)} to ${moment(facts.last)}`],
    ["Coverage", facts.coverage_percent && format.percent(facts.coverage_percent)],
    ["Sectors", !facts.records && facts.sectors && number(facts.sectors)],
    ["Heights", list(facts.heights, " m")],
    ["Nodes", cells(facts)],
    ["Points", facts.point_count && number(facts.point_count)],
  ],
  flow: (facts) => [
    ["Directions", list(facts.directions, "°")],
    ["Heights", list(facts.heights, " m")],
    ["Nodes", cells(facts)],
    [
      "Speed-up",
      facts.greatest_speed_up && `${number(facts.least_speed_up, 2)} to ${number(facts.greatest_speed_up, 2)}`,
    ],
  ],
  turbine: (facts) => [
    ["Name", facts.name],
    ["Rated power", format.power(facts.rated_kw)],
    ["Air densities", list(facts.densities, " kg/m³")],
  ],
  zones: (facts) => [
    ["Features", number(facts.feature_count)],
    ["Their areas, summed", facts.area_km2 && quantity(facts.area_km2, "km²", 3)],
  ],
  layout: (facts) => [["Turbines", number(facts.count)]],
  plant: (facts) => [
    ["Name", facts.name],
    ["Turbines", number(facts.count)],
    ["Types", facts.turbine_types?.map(({ name }) => name).join(", ")],
    ["Boundary parcels", number(facts.boundaries)],
    ["Exclusions", number(facts.exclusions)],
  ],
};

/** What a file holds, as lines for `Stats`. */
export const factItems = (kind: Kind, facts: Facts): Stat[] =>
  [["Format", facts.format] as Line, ...LINES[kind](facts)].flatMap(([label, value]) =>
    value ? { label, value } : [],
  );
