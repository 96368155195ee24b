import type { KeyboardEvent, PointerEvent } from "react";
import { format, type RoseSector } from "../ui";
import "./flow.css";

const RING = 50;
const HUB = 19;
const PETAL = 44;
const KEY_STEPS_DEG: Record<string, number> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 15,
  PageDown: -15,
};

interface DialProps {
  directionDeg: number;
  onChange: (directionDeg: number) => void;
  rose?: readonly RoseSector[];
  size?: number;
}

/** Sets where the wind comes from, over a rose of where it usually does. */
export function Dial({ directionDeg, onChange, rose = [], size = 132 }: DialProps) {
  const set = (degrees: number) => onChange(((Math.round(degrees) % 360) + 360) % 360);

  function follow(event: PointerEvent<HTMLDivElement>) {
    if (event.type === "pointerdown") event.currentTarget.setPointerCapture(event.pointerId);
    else if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
    set((Math.atan2(event.clientX - left - width / 2, top + height / 2 - event.clientY) * 180) / Math.PI);
  }

  function step(event: KeyboardEvent) {
    if (event.key === "Home") set(0);
    else if (event.key in KEY_STEPS_DEG) set(directionDeg + KEY_STEPS_DEG[event.key] * (event.shiftKey ? 5 : 1));
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const commonest = Math.max(...rose.map((sector) => sector.frequency), 1e-9);
  const spread = Math.tan((0.44 * Math.min(30, 360 / rose.length) * Math.PI) / 180);
  return (
    <div
      className="dial"
      role="slider"
      tabIndex={0}
      aria-label="Wind direction"
      aria-valuemin={0}
      aria-valuemax={359}
      aria-valuenow={directionDeg}
      aria-valuetext={`From ${format.degrees(directionDeg)}, ${format.compass(directionDeg)}`}
      onPointerDown={follow}
      onPointerMove={follow}
      onKeyDown={step}
    >
      <svg viewBox="-66 -66 132 132" width={size} height={size} aria-hidden="true">
        <circle className="dial-face" r={RING} />
        {rose.map((sector) => {
          const r = HUB + ((PETAL - HUB) * sector.frequency) / commonest;
          const d = `M0,0L${-r * spread},${-r}Q0,${-r * (1 + spread ** 2)} ${r * spread},${-r}Z`;
          return (
            <path key={sector.directionDeg} className="dial-petal" d={d} transform={`rotate(${sector.directionDeg})`} />
          );
        })}
        {Array.from({ length: 36 }, (_, n) => 10 * n).map((tick) => (
          <path key={tick} className="dial-tick" d={`M0,${-RING}v${tick % 30 ? 2 : 4}`} transform={`rotate(${tick})`} />
        ))}
        {["N", "E", "S", "W"].map((name, n) => (
          <text
            key={name}
            className="dial-point"
            x={59 * Math.sin((n * Math.PI) / 2)}
            y={-59 * Math.cos((n * Math.PI) / 2)}
          >
            {name}
          </text>
        ))}
        <circle className="dial-hub" r={HUB} />
        <g className="dial-needle" transform={`rotate(${directionDeg})`}>
          <path d={`M-1.2,${-RING}V${-HUB - 9}h-4L0,${-HUB}l5.2,-9h-4V${-RING}Z`} />
          <circle cy={-RING} r={6} />
        </g>
        <text className="dial-value">{format.degrees(directionDeg)}</text>
      </svg>
    </div>
  );
}
