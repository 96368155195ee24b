import { CircleAlert, TriangleAlert } from "lucide-react";
import type { Evaluation } from "../api";
import { useUrlState } from "../app/url";
import { useWorkspace } from "../app/workspace";
import { Button, format, messageOf } from "../ui";
import "./results.css";

const INPUTS: Record<string, string> = {
  turbine_type: "a turbine type",
  wind: "a wind climate",
  turbines: "some turbines",
};

/** What a scenario lacks for a yield, and the panel that supplies it. */
export function nextStep(missing: readonly string[]) {
  const wanted = new Intl.ListFormat("en-GB").format(missing.flatMap((input) => INPUTS[input] ?? []));
  const panel = missing.includes("turbine_type") || missing.includes("wind") ? "site" : "layout";
  return wanted ? { text: `The yield needs ${wanted}.`, panel } : undefined;
}

function Figures({ now, before }: { now: Evaluation; before?: Evaluation }) {
  const changeMwh = before ? now.net_aep_mwh - before.net_aep_mwh : 0;
  const figures = {
    "Wake loss": format.percent(now.wake_loss_percent, 2),
    "Gross yield": format.energy(now.gross_aep_mwh),
    "Capacity factor": format.percent(now.capacity_factor_percent),
    [format.count(now.turbines.length, "turbine")]: format.power(now.capacity_kw),
  };
  return (
    <dl>
      <div className="net">
        <dt>Net yield</dt>
        <dd>
          <span data-testid="net-yield">{format.energy(now.net_aep_mwh)}</span>
          {Math.abs(changeMwh) >= 0.5 && (
            <small className={changeMwh > 0 ? "gain" : "drop"} title="The effect of the latest change">
              {format.signed(format.energy(changeMwh))}
            </small>
          )}
        </dd>
      </div>
      {Object.entries(figures).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** The figures that follow every edit, above the map. */
export function YieldBar() {
  const { scenario, evaluation, previousEvaluation, evaluationError, evaluating, panel, openPanel } = useWorkspace();
  const [, setTab] = useUrlState("results", "summary");
  const next = nextStep(scenario.missing);
  const broken = evaluation?.violations.length ?? 0;

  function showViolations() {
    openPanel("results");
    setTab("summary");
  }

  function content() {
    if (next) {
      return (
        <>
          <p className="muted">{next.text}</p>
          {panel !== next.panel && (
            <Button onClick={() => openPanel(next.panel)}>Go to {format.label(next.panel)}</Button>
          )}
        </>
      );
    }
    if (evaluationError) {
      return (
        <>
          <CircleAlert size={16} className="drop" />
          <p className="truncate">No yield: {messageOf(evaluationError)}</p>
          {panel !== "results" && <Button onClick={() => openPanel("results")}>Details</Button>}
        </>
      );
    }
    if (!evaluation) return <p className="muted">Calculating the yield…</p>;
    return (
      <>
        <Figures now={evaluation} before={previousEvaluation} />
        {broken > 0 && (
          <Button variant="danger" icon={TriangleAlert} onClick={showViolations}>
            {format.count(broken, "broken constraint")}
          </Button>
        )}
      </>
    );
  }

  return (
    <section className="yield-bar" aria-label="Yield" aria-busy={evaluating}>
      {content()}
    </section>
  );
}
