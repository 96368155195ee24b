import type { Schemas } from "../../api";
import type { Curve } from "../../catalog/CurveChart";

export type Upload = Schemas["Upload"];
export type Options = Schemas["ImportOptions"];
export type ReadOptions = Schemas["ReadOptions"];
export type Preview = Schemas["UploadPreview"];
export type Imported = Schemas["UploadImport"];
export type Kind = Imported["kind"];
export type FeatureRole = Schemas["UploadFeature"]["role"];

/** Where files go: into a scenario of a project, or into a team's catalogue. */
export type Target = { project: number; scenario: number; crs: string | null } | { team: number };

/** What `windrow inspect` says of a file. Each kind has some of these. */
export interface Facts {
  format?: string;
  name?: string;
  min?: number | null;
  max?: number | null;
  columns?: number;
  rows?: number;
  holes?: number;
  contours?: number;
  roughness_lines?: number;
  mean_speed?: number;
  binned_mean_speed?: number;
  least_mean_speed?: number;
  greatest_mean_speed?: number;
  sectors?: number;
  heights?: number[];
  point_count?: number;
  records?: number;
  first?: string;
  last?: string;
  step_minutes?: number;
  coverage_percent?: number;
  rose?: { direction_deg: number[]; frequency: number[]; mean_speed_ms: number[] };
  directions?: number[];
  least_speed_up?: number;
  greatest_speed_up?: number;
  rated_kw?: number;
  densities?: number[];
  curve?: Curve;
  count?: number;
  feature_count?: number;
  area_km2?: number;
  boundaries?: number;
  exclusions?: number;
  turbine_types?: { name: string }[];
}

export const KINDS: Record<Kind, string> = {
  terrain: "Terrain",
  wind: "Wind",
  turbine: "Turbine type",
  zones: "Zones",
  layout: "Layout",
  flow: "Flow field",
  plant: "Whole plant",
};
