import { type MouseEvent, useMemo } from "react";
import { ACCENT, CATEGORIES, DANGER, Swatches } from "../ui";
import "./shutdown.css";
import { type Row, stretches } from "./table";

const UNPROVED = CATEGORIES[1];
const TICKS = ["0°", "45°", "90°", "135°", "180°", "225°", "270°", "315°"];

interface StopGridProps {
  rows: readonly Row[];
  turbines: readonly string[];
  chosen: Row;
  onChoose: (row: Row) => void;
}

/** Directions across, turbines down, and a mark wherever one is stopped. */
export function StopGrid({ rows, turbines, chosen, onChoose }: StopGridProps) {
  const unproved = useMemo(() => stretches(rows, (row) => !row.proved), [rows]);
  const cells = useMemo(
    () =>
      turbines.map((id, line) => (
        <g key={id}>
          {line % 2 === 1 && <rect y={line} width={rows.length} height={1} fill="black" fillOpacity={0.04} />}
          {stretches(rows, (row) => row.off.includes(id)).map(([first, count]) => (
            <rect key={first} className="stop" x={first} y={line + 0.12} width={count} height={0.76} fill={DANGER} />
          ))}
        </g>
      )),
    [rows, turbines],
  );

  function choose({ currentTarget, clientX }: MouseEvent) {
    const { left, width } = currentTarget.getBoundingClientRect();
    const place = ((clientX - left) / width) * rows.length;
    // A column can be thinner than a pointer is steady, so a stop just beside the click wins.
    const reach = Math.max(0.5, (3 * rows.length) / width);
    const near = rows.map((row, n) => ({ row, away: Math.abs(n + 0.5 - place) })).sort((a, b) => a.away - b.away);
    onChoose((near.find(({ row, away }) => away <= reach && row.off.length) ?? near[0]).row);
  }

  const at = rows.indexOf(chosen) + 0.5;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section className="stop-grid" aria-label="Stops by direction and turbine" tabIndex={0}>
        <div className="stop-grid-ticks">
          {TICKS.map((tick) => (
            <span key={tick}>{tick}</span>
          ))}
        </div>
        <div className="stop-grid-names">
          {turbines.map((id) => (
            <div key={id} className="truncate" title={id}>
              {id}
            </div>
          ))}
        </div>
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the slider beside it makes the same choice by keyboard */}
        <svg
          viewBox={`0 0 ${rows.length} ${turbines.length}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`Turbines are stopped in ${rows.filter((row) => row.off.length).length} of ${rows.length} directions`}
          style={{ height: `calc(${turbines.length} * var(--line-height))` }}
          onClick={choose}
        >
          {unproved.map(([first, count]) => (
            <rect key={first} x={first} width={count} height={turbines.length} fill={UNPROVED} fillOpacity={0.35} />
          ))}
          {cells}
          <line x1={at} x2={at} y2={turbines.length} stroke={ACCENT} vectorEffect="non-scaling-stroke" />
        </svg>
      </section>
      <Swatches
        items={[
          { label: "Stopped", colour: DANGER, shape: "square" },
          ...(unproved.length ? [{ label: "Not proved best", colour: UNPROVED, shape: "area" } as const] : []),
        ]}
      />
    </>
  );
}
