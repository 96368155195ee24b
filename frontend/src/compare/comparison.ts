import type { Schemas } from "../api";
import { CATEGORIES } from "../ui";

export type Comparison = Schemas["ScenarioComparison"];
export type Compared = Comparison["scenarios"][number];

export const MOST_COMPARED = 4;
export const colourOf = (place: number) => CATEGORIES[place];
/** Scenarios may share a name, and colour alone does not tell them apart for everyone. */
export const titleOf = ({ name }: { name: string }, place: number) => `${"ABCD"[place]}: ${name}`;

/** The scenarios that a URL lists, baseline first; with no list, the open one beside the first other. */
export function chosenIds(listed: string, known: readonly number[], open: number): number[] {
  const ids = [...new Set(listed.split(",").map(Number))].filter((id) => known.includes(id));
  if (ids.length) return ids.slice(0, MOST_COMPARED);
  return known[0] === open ? known.slice(0, 2) : [...known.slice(0, 1), open];
}

interface Placed {
  id: string;
  x: number;
  y: number;
}

const UNMOVED_M = 0.5;

/** What happened to the baseline's turbines, matched by name. */
export function changesBetween<T extends Placed>(baseline: readonly T[], other: readonly T[]) {
  const before = new Map(baseline.map((turbine) => [turbine.id, turbine]));
  const kept = other.flatMap((to) => {
    const from = before.get(to.id);
    return from ? { from, to, distanceM: Math.hypot(to.x - from.x, to.y - from.y) } : [];
  });
  return {
    moves: kept.filter(({ distanceM }) => distanceM >= UNMOVED_M),
    added: other.filter(({ id }) => !before.has(id)),
    removed: baseline.length - kept.length,
  };
}

/** Sums values by direction into equal sectors, the first centred on north. */
export function bySector(directionDeg: readonly number[], values: readonly number[], sectors: number): number[] {
  const sums = Array<number>(sectors).fill(0);
  directionDeg.forEach((direction, n) => {
    sums[Math.round((direction * sectors) / 360) % sectors] += values[n];
  });
  return sums;
}
