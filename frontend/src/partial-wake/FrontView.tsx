import { useId } from "react";
import { format, INK, MUTED } from "../ui";
import { type Rotor, STATES } from "./rotors";

const [WIDTH_PX, HEIGHT_PX, ROTOR_PX] = [360, 220, 58];
const NAMED_WAKES = 4;

/** A rotor seen from upwind, to scale, with the circles of the wakes that cut it. */
export function FrontView({ rotor }: { rotor: Rotor }) {
  const clip = useId();
  const scale = ROTOR_PX / rotor.radius_m;
  const ground = rotor.hub_height_m * scale;
  const circles = rotor.cuts.map((cut) => ({
    cut,
    shape: { cx: cut.right_m * scale, cy: -cut.up_m * scale, r: cut.radius_m * scale },
    colour: STATES[cut.covered < 1 ? "partial" : "full"].colour,
  }));
  return (
    <svg
      viewBox={`${-WIDTH_PX / 2} -95 ${WIDTH_PX} ${HEIGHT_PX}`}
      role="img"
      aria-label={`Front view of ${rotor.id}, cut by ${format.count(circles.length, "wake")}`}
      style={{ flex: "none", width: "100%", background: "var(--ground)", borderRadius: "var(--radius)" }}
    >
      <clipPath id={clip}>
        <circle r={ROTOR_PX} />
      </clipPath>
      <circle r={ROTOR_PX} fill="white" />
      {circles.map(({ cut, shape, colour }) => (
        <g key={cut.source} fill={colour}>
          <circle {...shape} fillOpacity={0.06} stroke={colour} strokeWidth={1.5} />
          <circle {...shape} fill={INK} fillOpacity={Math.min(0.5, 0.06 + cut.deficit)} clipPath={`url(#${clip})`} />
        </g>
      ))}
      <rect x={-WIDTH_PX / 2} y={ground} width={WIDTH_PX} height={HEIGHT_PX} fill="var(--line-strong)" />
      <g stroke={INK} strokeLinecap="round" fill="none">
        <circle r={ROTOR_PX} strokeWidth={1.5} />
        <line y2={ground} strokeWidth={3} stroke={MUTED} />
        {[0, 120, 240].map((turn) => (
          <line key={turn} y2={-ROTOR_PX} strokeWidth={2} transform={`rotate(${turn})`} />
        ))}
      </g>
      {circles.slice(0, NAMED_WAKES).map(({ cut, shape }, n) => (
        <text
          key={cut.source}
          x={Math.max(-150, Math.min(150, shape.cx))}
          y={-80 + 13 * n}
          textAnchor="middle"
          fontSize={11}
          fill={INK}
          stroke="white"
          strokeWidth={3}
          paintOrder="stroke"
        >
          {cut.source}
        </text>
      ))}
      <g transform="translate(-170 -70)" fontSize={10} fill={MUTED}>
        <path d={`M0 0v4h${ROTOR_PX}v-4`} fill="none" stroke={MUTED} />
        <text y={-4}>{format.length(rotor.radius_m)}</text>
      </g>
    </svg>
  );
}
