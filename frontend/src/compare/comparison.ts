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

/** As `changesBetween`, with turbines paired by place: a search that moves them far makes their names meaningless. */
export function shortestChanges<T extends Placed>(baseline: readonly T[], other: readonly T[]) {
  const length = (a?: T, b?: T) => (a && b ? Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2) : 0);
  // Turbines that stand still pair with themselves, so that no arrow starts or ends on them.
  const movedFrom = (these: readonly T[], those: readonly T[]) =>
    these.filter((one) => !those.some((two) => length(one, two) < UNMOVED_M));
  const [starts, ends]: (T | undefined)[][] = [movedFrom(baseline, other), movedFrom(other, baseline)];
  const pairs = Math.max(starts.length, ends.length);
  // Exchange partners while that shortens the arrows. In the end no two cross.
  for (let shortened = true; shortened; ) {
    shortened = false;
    for (let i = 0; i < pairs; i++) {
      for (let j = 0; j < i; j++) {
        const nowM = length(starts[i], ends[i]) + length(starts[j], ends[j]);
        if (length(starts[i], ends[j]) + length(starts[j], ends[i]) > nowM - UNMOVED_M) continue;
        [ends[i], ends[j], shortened] = [ends[j], ends[i], true];
      }
    }
  }
  const moves = starts.flatMap((from, n) => {
    const to = ends[n];
    return from && to ? { from, to, distanceM: length(from, to) } : [];
  });
  return {
    moves,
    added: ends.flatMap((to, n) => (to && !starts[n] ? to : [])) as T[],
    removed: starts.length - moves.length,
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
