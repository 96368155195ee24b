import type { Schemas } from "../api";
import { ACCENT, CATEGORIES, INK, MUTED } from "../ui/colours";

export type Algorithm = Schemas["Standing"]["algorithm"];

export const ALGORITHMS: Record<Algorithm, { label: string; colour: string }> = {
  auto: { label: "Auto", colour: INK },
  random_search: { label: "Random search", colour: CATEGORIES[0] },
  local_search: { label: "Local search", colour: CATEGORIES[1] },
  pattern_search: { label: "Pattern search", colour: CATEGORIES[2] },
  genetic: { label: "Genetic", colour: CATEGORIES[3] },
  particle_swarm: { label: "Particle swarm", colour: CATEGORIES[4] },
  annealing: { label: "Annealing", colour: CATEGORIES[5] },
  multistart: { label: "Multistart", colour: "#882255" },
  global_search: { label: "Global search", colour: MUTED },
  grid_coordinate: { label: "Grid–coordinate", colour: ACCENT },
};

export const entrantName = (row: { algorithm: Algorithm; stages: number }) =>
  ALGORITHMS[row.algorithm].label + (row.stages === 2 ? ", two stages" : "");

/** The decimals that show an objective of this size to about five digits. */
export const digitsFor = (value: number) => Math.max(0, Math.min(4, 4 - Math.floor(Math.log10(Math.abs(value) || 1))));
