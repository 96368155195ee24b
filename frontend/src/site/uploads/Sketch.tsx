import { ACCENT, DANGER, format, INK, MUTED, type Swatch, Swatches } from "../../ui";
import type { FeatureRole, Preview } from "./types";

const COLOURS: Record<FeatureRole, string> = { boundary: ACCENT, exclusion: DANGER, skip: MUTED };
const LEAST_SPAN_M = 200;

/** North is up, so y is negated. Coordinates are taken from the file's corner: SVG has only single precision. */
export function Sketch({
  sketch,
  roles,
}: {
  sketch: NonNullable<Preview["sketch"]>;
  roles?: readonly FeatureRole[] | null;
}) {
  const { bounds, site_bounds: site, relief_png, points, outlines } = sketch;
  const local = ([x, y]: readonly number[]) => [x - bounds[0], bounds[3] - y];
  const box = ([west, south, east, north]: readonly number[]) => {
    const [x, y] = local([west, north]);
    return { x, y, width: east - west, height: north - south };
  };
  const all = box(bounds.map((edge, n) => (n < 2 ? Math.min : Math.max)(edge, site?.[n] ?? edge)));
  const margin = 0.06 * Math.max(all.width, all.height, LEAST_SPAN_M);
  const view = [all.x - margin, all.y - margin, all.width + 2 * margin, all.height + 2 * margin];
  const path = (lines: readonly number[][][]) => lines.map((line) => `M${line.map(local).join("L")}h0`).join("");

  const legend: Swatch[] = [...new Set(roles)].map((role) => ({
    label: role === "skip" ? "Skipped" : format.label(role),
    colour: COLOURS[role],
    shape: "line",
  }));
  if (site) legend.push({ label: "Extent of the site", colour: INK, shape: "dashes" });
  const own = box(bounds);
  const size = `${format.number(own.width / 1000, 1)} × ${format.quantity(own.height / 1000, "km", 1)}`;
  return (
    <>
      <svg
        className="sketch"
        viewBox={view.join(" ")}
        role="img"
        aria-label={`A sketch of the file, ${size}`}
        strokeLinecap="round"
        strokeLinejoin="round"
      >
        {relief_png && <image {...own} href={relief_png} preserveAspectRatio="none" />}
        {!relief_png && !points.length && !outlines.length && (
          <rect {...own} fill={ACCENT} fillOpacity={0.2} stroke={ACCENT} />
        )}
        {outlines.map((lines, n) => {
          const colour = COLOURS[roles?.[n] ?? "skip"];
          const closed = lines[0]?.length > 3 && String(lines[0][0]) === String(lines[0].at(-1));
          return (
            <path
              key={n}
              d={path(lines)}
              stroke={colour}
              strokeWidth={lines[0]?.length === 1 ? 6 : 1.5}
              fill={closed ? colour : "none"}
              fillOpacity={0.15}
              fillRule="evenodd"
            />
          );
        })}
        {site && <rect {...box(site)} fill="none" stroke="white" strokeWidth={3} strokeOpacity={0.7} />}
        {site && <rect {...box(site)} fill="none" stroke={INK} strokeDasharray="4 4" />}
        <path d={path(points.map((point) => [point]))} stroke={ACCENT} strokeWidth={7} />
      </svg>
      <div className="row spread sketch-legend">
        <Swatches items={legend} />
        <span className="help">{size}</span>
      </div>
    </>
  );
}
