const isGroup = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/**
 * A group of settings as it is `stored` now, with only those keys taken from `mine` that the user changed: from how
 * they found it (`base`), or from their own edit just before (`earlier`). A teammate's other keys stay.
 */
export function rebased(base: unknown, mine: unknown, stored: unknown, earlier: unknown = base): unknown {
  if (!isGroup(base) || !isGroup(mine) || !isGroup(stored) || !isGroup(earlier)) return mine;
  const untouched = (key: string) => same(mine[key], base[key]) && same(mine[key], earlier[key]);
  const entries = Object.keys({ ...stored, ...mine }).map((key) => [key, untouched(key) ? stored[key] : mine[key]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
