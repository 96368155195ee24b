import { useCallback, useEffect, useState } from "react";
import { useSearch } from "wouter";
import { navigate } from "wouter/use-browser-location";

const SETTLE_MS = 300;

export const scenarioPath = (projectId: number, scenarioId: number, panel = "") =>
  `/projects/${projectId}/scenarios/${scenarioId}${panel && `/${panel}`}`;

/** The present query string with some keys changed. An empty value removes its key. */
export function searchWith(changes: Record<string, string | null>): string {
  const query = new URLSearchParams(location.search);
  for (const [key, value] of Object.entries(changes)) {
    if (value) query.set(key, value);
    else query.delete(key);
  }
  return query.size ? `?${query}` : "";
}

const store = (key: string, value: string | null) =>
  navigate(location.pathname + searchWith({ [key]: value }), { replace: true });

/** State that lives in the URL, so that a link shows the same view. */
export function useUrlState<T extends string = string>(key: string, fallback: NoInfer<T>): [T, (value: T) => void] {
  const value = (new URLSearchParams(useSearch()).get(key) ?? fallback) as T;
  return [value, useCallback((next: T) => store(key, next === fallback ? null : next), [key, fallback])];
}

/** The same for a number that a slider drives: browsers limit how often the URL may change. */
export function useUrlNumber(key: string, fallback: number): [number, (value: number) => void] {
  const [value, setValue] = useState(() => Number.parseFloat(new URLSearchParams(location.search).get(key) ?? ""));
  useEffect(() => {
    if (!Number.isFinite(value)) return;
    const timer = setTimeout(() => store(key, String(value)), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [key, value]);
  return [Number.isFinite(value) ? value : fallback, setValue];
}

export function useTitle(title: string) {
  useEffect(() => {
    document.title = `${title} · Windrow`;
  }, [title]);
}
