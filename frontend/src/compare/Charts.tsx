import { useCallback, useMemo } from "react";
import { Chart, type PlotLibrary, Section, Swatches } from "../ui";
import { bySector, type Compared, colourOf, titleOf } from "./comparison";

const SECTORS = 12;
const TICK_ROOM_PX = 34;
const SYMBOLS = ["dot", "square", "triangle", "diamond"] as const;

export function Charts({ scenarios }: { scenarios: readonly Compared[] }) {
  const shown = useMemo(
    () =>
      scenarios.flatMap((one, place) =>
        one.evaluation ? { ...one.evaluation, title: titleOf(one, place), colour: colourOf(place), place } : [],
      ),
    [scenarios],
  );

  const byTurbine = useCallback(
    (Plot: PlotLibrary, width: number) => {
      const ids = [...new Set(shown.flatMap(({ turbines }) => turbines.map(({ id }) => id)))];
      const every = Math.ceil((ids.length * TICK_ROOM_PX) / width);
      return {
        marginLeft: 55,
        x: { type: "point" as const, domain: ids, ticks: ids.filter((_, n) => n % every === 0), label: null },
        y: { label: "Net yield, MWh/yr", grid: true, nice: true },
        marks: shown.map(({ turbines, colour, title, place }) =>
          Plot.dot(turbines, {
            x: "id",
            y: "net_aep_mwh",
            fill: colour,
            fillOpacity: 0.85,
            symbol: place ? SYMBOLS[place] : "circle",
            r: 4,
            title: (turbine) => `${title}\n${turbine.id}: ${turbine.net_aep_mwh.toFixed(0)} MWh/yr`,
          }),
        ),
      };
    },
    [shown],
  );

  const yieldBySector = useCallback(
    (Plot: PlotLibrary) => {
      const bar = (0.8 * 360) / SECTORS / shown.length;
      return {
        marginLeft: 55,
        x: { label: "Wind from, °", ticks: Array.from({ length: SECTORS }, (_, n) => (n * 360) / SECTORS) },
        y: { label: "Yield after wakes, MWh/yr", grid: true },
        marks: shown.map(({ directions, colour, title }, n) => {
          const start = (_: number, sector: number) => (sector * 360) / SECTORS + (n - shown.length / 2) * bar;
          return Plot.rectY(bySector(directions.direction_deg, directions.aep_mwh, SECTORS), {
            x1: start,
            x2: (mwh, sector) => start(mwh, sector) + bar,
            y: (mwh) => mwh,
            fill: colour,
            title: (mwh) => `${title}\n${mwh.toFixed(0)} MWh/yr`,
          });
        }),
      };
    },
    [shown],
  );

  const lossByDirection = useCallback(
    (Plot: PlotLibrary) => ({
      x: { label: "Wind from, °", domain: [0, 360], ticks: [0, 90, 180, 270, 360] },
      y: { label: "Wake loss, %", grid: true, zero: true },
      marks: shown.map(({ directions: { direction_deg, aep_mwh, gross_aep_mwh }, colour }) =>
        Plot.line(direction_deg, {
          x: (degrees) => degrees,
          y: (_, n) => 100 * (1 - aep_mwh[n] / gross_aep_mwh[n]),
          stroke: colour,
          marker: direction_deg.length <= 36 ? "dot" : undefined,
        }),
      ),
    }),
    [shown],
  );

  if (!shown.length) return null;
  return (
    <div className="card stack">
      <Section
        title="By turbine"
        actions={
          <Swatches
            items={shown.map(({ title, colour, place }) => ({ label: title, colour, shape: SYMBOLS[place] }))}
          />
        }
      >
        <Chart label="Net yield of each turbine in each scenario" height={220} options={byTurbine} />
      </Section>
      <Section title="By direction">
        <div className="columns">
          <Chart label="Yield by sector in each scenario" height={220} options={yieldBySector} />
          <Chart label="Wake loss by direction in each scenario" height={220} options={lossByDirection} />
        </div>
      </Section>
    </div>
  );
}
