import type * as PlotModule from "@observablehq/plot";
import { useEffect, useRef, useState } from "react";
import { CATEGORIES } from "./colours";

export type PlotLibrary = typeof PlotModule;

interface ChartProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  height?: number;
  /** Called again whenever its identity changes: wrap a heavy one in `useCallback`. */
  options: (Plot: PlotLibrary, width: number) => PlotModule.PlotOptions;
  /** Receives the datum that a `tip` or pointer mark points at. */
  onPick?: (datum: unknown) => void;
}

/** An Observable Plot as wide as its container. The library is loaded on first use. */
export function Chart({ label, height = 200, options, onPick }: ChartProps) {
  const frame = useRef<HTMLDivElement>(null);
  const picked = useRef(onPick);
  picked.current = onPick;
  const [library, setLibrary] = useState<PlotLibrary>();
  const [width, setWidth] = useState(0);

  useEffect(() => {
    import("@observablehq/plot").then(setLibrary);
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!library || !width) return;
    const chosen = options(library, width);
    const categorical = chosen.color?.domain && !chosen.color.scheme && !chosen.color.type && !chosen.color.interpolate;
    const plot = library.plot({
      width,
      height,
      // Plot's own margin sets an axis title against the ticks, at this size of type.
      marginBottom: chosen.x?.label ? 35 : undefined,
      style: { fontFamily: "inherit", fontSize: "11px", overflow: "visible" },
      ...chosen,
      color: categorical ? { range: CATEGORIES, ...chosen.color } : chosen.color,
    });
    // Plot labels its groups without giving them a role; the frame's own label speaks for them.
    for (const group of plot.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
    plot.addEventListener("click", () => plot.value != null && picked.current?.(plot.value));
    frame.current?.replaceChildren(plot);
  }, [library, width, height, options]);

  return <div ref={frame} className="chart" role="img" aria-label={label} style={{ minHeight: height }} />;
}
