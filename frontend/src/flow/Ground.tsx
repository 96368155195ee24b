import { useCallback, useMemo, useState } from "react";
import { useWorkspace } from "../app";
import { type Draw, Drawing, Legend, useMap, useMapEvent } from "../map";
import { ColourBar } from "../ui";
import { covers, sample } from "./grid";
import { colourPainter, type Painter } from "./painters";
import type { Shown } from "./scales";
import "./flow.css";

/** From the bottom up, between the base map and the zones. Shadows fall on the colours, so hills show through them. */
const LEVELS = ["tint", "resource", "wind", "shade", "contours", "wakes", "streamlines"] as const;
const LOWEST_Z = 220;
const BASELINE_M = 1000;

type Level = (typeof LEVELS)[number];

/** Paints in the site's metres. Within one view the projection is as good as affine, so nothing is resampled. */
export function Ground({ level, paint }: { level: Level; paint: Painter }) {
  const { toXy, toLatLng, project } = useWorkspace();
  const map = useMap();
  const { x, y } = project.frame;
  const origin = useMemo(() => ({ x, y }), [x, y]);
  if (!map.getPane(level)) map.createPane(level).style.zIndex = String(LOWEST_Z + LEVELS.indexOf(level));

  const draw: Draw = useCallback(
    (context, map) => {
      const { lat, lng } = map.getCenter();
      const site = toLatLng(origin);
      // The fitted projection holds near the site only, and further off the site is a speck or out of view.
      const centre = Math.hypot(lat - site.lat, lng - site.lng) < 0.5 ? toXy({ lat, lng }) : origin;
      const corner = map.containerPointToLayerPoint([0, 0]).add(map.getPixelOrigin());
      const pixel = (east: number, north: number) =>
        map.project(toLatLng({ x: centre.x + east, y: centre.y + north })).subtract(corner);
      const here = pixel(0, 0);
      const [east, north] = [pixel(BASELINE_M, 0), pixel(0, BASELINE_M)].map((to) =>
        to.subtract(here).divideBy(BASELINE_M),
      );
      context.transform(east.x, east.y, north.x, north.y, here.x, here.y);
      context.translate(origin.x - centre.x, origin.y - centre.y);
      paint(context, origin, 1 / Math.hypot(east.x, east.y));
    },
    [paint, origin, toXy, toLatLng],
  );
  return <Drawing pane={level} draw={draw} />;
}

function UnderPointer({ grid, scale, format }: Shown) {
  const { toXy } = useWorkspace();
  const [at, setAt] = useState<ReturnType<typeof toXy>>();
  useMapEvent("mousemove", (event) => setAt(toXy(event.latlng)));
  useMapEvent("mouseout", () => setAt(undefined));
  const value = at && covers(grid, at) ? sample(grid, at) : Number.NaN;
  if (!Number.isFinite(value)) return null;
  const along = 100 * Math.min(1, Math.max(0, (value - scale.min) / (scale.max - scale.min)));
  return (
    <span className="under-pointer" style={{ left: `${along}%`, translate: `${-along}%` }}>
      {format(value)}
    </span>
  );
}

/** A grid in colour, with a legend that reads out the value under the pointer. */
export function ColouredGround({ level, shown, fade = true }: { level: Level; shown: Shown; fade?: boolean }) {
  const paint = useMemo(() => colourPainter(shown.grid, shown.scale, shown.opacity, fade), [shown, fade]);
  return (
    <>
      <Ground {...{ level, paint }} />
      <Legend title={shown.title}>
        <div className="read-out">
          <ColourBar scale={shown.scale} format={shown.format} />
          <UnderPointer {...shown} />
        </div>
      </Legend>
    </>
  );
}
