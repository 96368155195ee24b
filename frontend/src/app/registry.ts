import type { Feature } from "./feature";

const modules = import.meta.glob<{ default: Feature }>("../*/feature.tsx");

/** What all features add. Filled once, before the first render. */
export const registry: Required<Feature> = { panels: [], layers: [], views: [], pages: [] };

/** A feature that fails to load is reported and left out. */
export async function loadFeatures(report: (fault: string) => void) {
  const paths = Object.keys(modules);
  const outcomes = await Promise.allSettled(paths.map((path) => modules[path]()));
  outcomes.forEach((outcome, index) => {
    if (outcome.status === "rejected") {
      report(`The ${paths[index].split("/")[1]} part of Windrow did not load. Reload the page to try again.`);
      console.error(outcome.reason);
      return;
    }
    const { panels = [], layers = [], views = [], pages = [] } = outcome.value.default;
    registry.panels.push(...panels);
    registry.layers.push(...layers);
    registry.views.push(...views);
    registry.pages.push(...pages);
  });
  registry.panels.sort((a, b) => a.order - b.order);
  registry.views.sort((a, b) => Number(a.fullPage ?? false) - Number(b.fullPage ?? false));
}
