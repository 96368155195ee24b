import type { Schemas } from "../api";
import { ACCENT, format, NEUTRAL, Section } from "../ui";
import { digitsFor } from "./names";
import "./algorithms.css";

type Point = { x: number; y: number };

/** The layout after each step of a grid–coordinate or two-stage search, side by side at one scale. */
export function SearchSteps({ result }: { result: Schemas["Optimisation"] }) {
  const { steps } = result;
  if (!steps.length) return null;
  const all = steps.flatMap((step) => step.turbines);
  const [xs, ys] = [all.map((one) => one.x), all.map((one) => one.y)];
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const spanM = Math.max(east - west, north - south, 1);
  const dot = ({ x, y }: Point) => ({
    cx: 50 + (90 * (x - (west + east) / 2)) / spanM,
    cy: 50 - (90 * (y - (south + north) / 2)) / spanM,
    r: Math.min(2.2, 18 / Math.sqrt(all.length)),
  });
  return (
    <Section
      title="Steps"
      help={`North is up; each picture spans ${format.length(spanM / 0.9)}. Grey marks the step before.`}
    >
      <div className="search-steps">
        {steps.map((step, index) => (
          <figure key={step.name}>
            <svg viewBox="0 0 100 100" role="img" aria-label={`Layout of the step: ${step.name}`}>
              {steps[index - 1]?.turbines.map((one) => (
                <circle key={one.id} {...dot(one)} fill={NEUTRAL} />
              ))}
              {step.turbines.map((one) => (
                <circle key={one.id} {...dot(one)} fill={ACCENT} />
              ))}
            </svg>
            <figcaption>
              <strong>{step.name}</strong>
              <span className="help">
                {format.quantity(step.objective, result.objective_unit, digitsFor(step.objective))},{" "}
                {format.count(step.turbines.length, "turbine")}
              </span>
            </figcaption>
          </figure>
        ))}
      </div>
    </Section>
  );
}
