import { ACCENT, Chart, Section } from "../ui";
import { ErrorBars, TRUTH } from "./ErrorBars";
import type { Study } from "./figures";

export function WindIntervals({ study }: { study: Study }) {
  const rmse = study.distribution_rmse;
  const truthNote = rmse === null ? "" : " Orange is the climate that they were drawn from.";
  const sectors = study.sectors.map((sector) => ({ ...sector, name: `${+sector.direction.toFixed(1)}°` }));
  const percent = (share: number | null) => (share === null ? null : 100 * share);
  return (
    <>
      <Section title="By sector" help={`The records' means, with 95% intervals.${truthNote}`}>
        <ErrorBars
          quantity="Mean speed"
          by="Sector"
          unit="m/s"
          digits={2}
          bars={sectors.map(({ name, mean_speed, speed_margin, climate_mean_speed }) => ({
            name,
            mean: mean_speed ?? Number.NaN,
            margin: speed_margin ?? Number.NaN,
            truth: climate_mean_speed,
          }))}
        />
        <ErrorBars
          quantity="Frequency"
          by="Sector"
          unit="%"
          digits={2}
          bars={sectors.map(({ name, frequency, frequency_margin, climate_frequency }) => ({
            name,
            mean: 100 * frequency,
            margin: 100 * frequency_margin,
            truth: percent(climate_frequency),
          }))}
        />
      </Section>
      <Section
        title="By speed"
        help={
          rmse !== null &&
          `Over sectors and speeds, the records' shares of time differ from the climate's by ${(100 * rmse).toPrecision(2)} percentage points (root mean square).`
        }
      >
        <Chart
          label="The records' share of time at each speed"
          height={170}
          options={(Plot) => ({
            marginLeft: 46,
            x: { label: "Speed, m/s", inset: 6 },
            y: { label: "Share of time, %", grid: true, percent: true },
            marks: [
              Plot.ruleX(study.speeds, {
                x: "speed",
                y: "share",
                stroke: ACCENT,
                strokeWidth: study.speeds.length > 50 ? 2 : 7,
              }),
              Plot.line(study.speeds, { x: "speed", y: "climate_share", stroke: TRUTH, strokeWidth: 2 }),
              Plot.ruleY([0]),
            ],
          })}
        />
      </Section>
    </>
  );
}
