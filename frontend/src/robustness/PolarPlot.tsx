import type { MouseEvent } from "react";
import type { Schemas } from "../api";
import { ACCENT, DANGER, format, INK, MUTED } from "../ui";

type Row = Schemas["DirectionPower"];

const RADIUS = 130;
const BEARINGS = ["N", "30°", "60°", "E", "120°", "150°", "S", "210°", "240°", "W", "300°", "330°"];

function at(directionDeg: number, radius: number) {
  const angle = (directionDeg * Math.PI) / 180;
  return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
}

/** Two to five round values below the greatest. */
function ringsKw(topKw: number): number[] {
  const decade = 10 ** Math.floor(Math.log10(topKw / 2));
  const step = decade * ([5, 2].find((factor) => 2 * factor * decade <= topKw) ?? 1);
  return Array.from({ length: Math.floor(topKw / step) }, (_, n) => (n + 1) * step);
}

interface PolarPlotProps {
  rows: readonly Row[];
  chosen: Row;
  onChoose: (directionDeg: number) => void;
}

/** Power by direction, from zero at the centre. */
export function PolarPlot({ rows, chosen, onChoose }: PolarPlotProps) {
  const topKw = Math.max(1, ...rows.map((row) => Math.max(row.gross_power_kw, row.power_kw)));
  const place = (directionDeg: number, kw: number) => at(directionDeg, (RADIUS * kw) / topKw);
  const outline = (key: "power_kw" | "gross_power_kw") =>
    rows.map((row) => Object.values(place(row.direction, row[key])).join(",")).join(" ");
  const [rim, mark] = [at(chosen.direction, RADIUS), place(chosen.direction, chosen.power_kw)];

  function choose({ currentTarget, clientX, clientY }: MouseEvent) {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    onChoose(((Math.atan2(clientX - left - width / 2, top + height / 2 - clientY) * 180) / Math.PI + 360) % 360);
  }

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the slider below it makes the same choice by keyboard
    <svg
      viewBox="-180 -155 360 310"
      role="img"
      aria-label="Farm power around the compass"
      onClick={choose}
      style={{ flex: "none", width: "100%", cursor: "crosshair", fontSize: 10, textAnchor: "middle" }}
    >
      <polygon points={outline("power_kw")} fill={ACCENT} fillOpacity={0.12} stroke={ACCENT} strokeWidth={1.5} />
      <polygon points={outline("gross_power_kw")} fill="none" stroke={INK} strokeDasharray="4 3" />
      {BEARINGS.map((name, n) => (
        <g key={name}>
          <line y2={-RADIUS} transform={`rotate(${30 * n})`} stroke={MUTED} strokeOpacity={0.2} />
          <text {...at(30 * n, RADIUS + 16)} dy={3} fill={MUTED}>
            {name}
          </text>
        </g>
      ))}
      {ringsKw(topKw).map((kw) => (
        <g key={kw}>
          <circle r={(RADIUS * kw) / topKw} fill="none" stroke={MUTED} strokeOpacity={0.2} />
          <text y={11 - (RADIUS * kw) / topKw} fill={MUTED} stroke="white" strokeWidth={2} paintOrder="stroke">
            {format.power(kw)}
          </text>
        </g>
      ))}
      <line x2={rim.x} y2={rim.y} stroke={DANGER} />
      <circle cx={mark.x} cy={mark.y} r={3.5} fill={DANGER} />
    </svg>
  );
}
