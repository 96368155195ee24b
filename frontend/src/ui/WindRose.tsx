import { colourScale, MUTED } from "./colours";
import * as format from "./format";
import { ColourBar, Swatches } from "./legends";

export interface RoseSector {
  directionDeg: number;
  /** The share of the time, from 0 to 1. */
  frequency: number;
  meanSpeedMs?: number | null;
  /** The same share, split by rising speed. */
  classes?: readonly { fromMs: number; frequency: number }[];
}

const RADIUS = 84;

function point(directionDeg: number, radius: number): [number, number] {
  const angle = (directionDeg * Math.PI) / 180;
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

/** A petal's length is how often the wind comes from its sector, and its colours are the speeds. */
export function WindRose({ sectors, size = 220 }: { sectors: readonly RoseSector[]; size?: number }) {
  if (!sectors.length) return null;
  const commonest = sectors.reduce((a, b) => (b.frequency > a.frequency ? b : a));
  const ringStep = [0.005, 0.01, 0.02, 0.05, 0.1].find((step) => commonest.frequency < 5 * step) ?? 0.25;
  const rings = Array.from({ length: Math.floor(commonest.frequency / ringStep) }, (_, n) => (n + 1) * ringStep);
  const reach = (frequency: number) => (RADIUS * frequency) / (commonest.frequency || 1);
  const speeds = sectors.flatMap((sector) => sector.meanSpeedMs || []);
  const scale = colourScale("blues", Math.ceil(Math.min(...speeds)) - 1, Math.ceil(Math.max(...speeds)));
  const halfWidthDeg = 0.46 * Math.min(30, 360 / sectors.length);
  const { classes } = commonest;
  const classColour = colourScale("blues", 0, (classes?.length ?? 1) - 1);
  // Longest first, so that each slower class covers the foot of the faster ones.
  const bands = (sector: RoseSector) =>
    sector.classes
      ?.map((_, n, all) => ({
        colour: classColour(n),
        upTo: all.slice(0, n + 1).reduce((sum, { frequency }) => sum + frequency, 0),
      }))
      .reverse() ?? [{ colour: sector.meanSpeedMs ? scale(sector.meanSpeedMs) : MUTED, upTo: sector.frequency }];
  const key = classes?.map(({ fromMs }, n, all) => ({
    label: n + 1 < all.length ? `${fromMs}–${all[n + 1].fromMs}` : `over ${fromMs} m/s`,
    colour: classColour(n),
    shape: "square" as const,
  }));
  const petal = (directionDeg: number, frequency: number) => {
    const r = reach(frequency);
    return `M0,0L${point(directionDeg - halfWidthDeg, r)}A${r},${r} 0 0 1 ${point(directionDeg + halfWidthDeg, r)}Z`;
  };
  const summary = `Wind rose. The wind comes most often from ${format.degrees(commonest.directionDeg)}.`;
  return (
    <div className="rose">
      <svg viewBox="-104 -104 208 208" width={size} height={size} role="img" aria-label={summary} fontSize={9}>
        <g fill="none" stroke="var(--line)">
          <path d={`M${-RADIUS},0H${RADIUS}M0,${-RADIUS}V${RADIUS}`} />
          {rings.map((ring) => (
            <circle key={ring} r={reach(ring)} />
          ))}
        </g>
        {sectors.map((sector) => (
          <g key={sector.directionDeg}>
            {bands(sector).map(({ colour, upTo }) => (
              <path key={colour} d={petal(sector.directionDeg, upTo)} fill={colour} />
            ))}
            <title>
              {`${format.degrees(sector.directionDeg)}: ${format.percent(100 * sector.frequency)}, ${format.speed(sector.meanSpeedMs)}`}
            </title>
          </g>
        ))}
        <g textAnchor="middle" dominantBaseline="central" fill={MUTED}>
          {rings.map((ring) => {
            const [x, y] = point(commonest.directionDeg + 160, reach(ring));
            return (
              <text key={ring} x={x} y={y} stroke="white" strokeWidth={2.5} paintOrder="stroke">
                {format.percent(100 * ring, ringStep < 0.01 ? 1 : 0)}
              </text>
            );
          })}
          {[0, 90, 180, 270].map((direction) => {
            const [x, y] = point(direction, RADIUS + 11);
            return (
              <text key={direction} x={x} y={y} fontWeight={600} fontSize={11}>
                {format.compass(direction)}
              </text>
            );
          })}
        </g>
      </svg>
      {key ? (
        <Swatches items={key} />
      ) : (
        speeds.length > 0 && <ColourBar scale={scale} format={(value) => format.speed(value)} />
      )}
    </div>
  );
}
