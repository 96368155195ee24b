import type { ColourScale } from "./colours";

const STOPS = 9;

export function ColourBar({ scale, format }: { scale: ColourScale; format: (value: number) => string }) {
  const stops = Array.from({ length: STOPS }, (_, n) => scale(scale.min + (n / (STOPS - 1)) * (scale.max - scale.min)));
  return (
    <div className="colour-bar">
      <div style={{ background: `linear-gradient(to right, ${stops.join(",")})` }} />
      <span>{(scale.openBelow ? "≤ " : "") + format(scale.min)}</span>
      <span>{(scale.openAbove ? "≥ " : "") + format(scale.max)}</span>
    </div>
  );
}

export interface Swatch {
  label: string;
  colour: string;
  shape?: "dot" | "ring" | "line" | "dashes" | "area" | "square" | "triangle" | "diamond";
}

export function Swatches({ items }: { items: readonly Swatch[] }) {
  return (
    <ul className="swatches">
      {items.map(({ label, colour, shape = "dot" }) => (
        <li key={label}>
          <span className={`swatch ${shape}`} style={{ color: colour }} />
          {label}
        </li>
      ))}
    </ul>
  );
}
