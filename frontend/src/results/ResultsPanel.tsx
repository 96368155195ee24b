import { ChartColumn } from "lucide-react";
import { useState } from "react";
import { type Evaluation, queryClient } from "../api";
import { useUrlState, useWorkspace } from "../app";
import {
  ACCENT,
  Button,
  Chart,
  Empty,
  Failed,
  format,
  Loading,
  NEUTRAL,
  Notice,
  Section,
  Segmented,
  Stats,
  Swatches,
  Warnings,
  WindRose,
} from "../ui";
import { TurbineResults } from "./TurbineResults";
import { nextStep } from "./YieldBar";

const TABS = [
  { value: "summary", label: "Summary" },
  { value: "turbines", label: "By turbine" },
  { value: "directions", label: "By direction" },
];
const LOSS_COLOUR = "#e69f00";
const LISTED_AT_FIRST = 4;

function Violations({ violations }: Pick<Evaluation, "violations">) {
  const { select } = useWorkspace();
  const [listed, setListed] = useState(LISTED_AT_FIRST);
  if (!violations.length) return null;
  return (
    <Section
      title={format.count(violations.length, "broken constraint")}
      help="These turbines have a dashed ring on the map. Move them, or let Optimise repair the layout."
    >
      {violations.slice(0, listed).map(({ message, turbines }) => (
        <Notice key={message} tone="warning" action={<Button onClick={() => select(turbines)}>Select</Button>}>
          {message}
        </Notice>
      ))}
      {violations.length > listed && <Button onClick={() => setListed(listed + 50)}>Show more</Button>}
    </Section>
  );
}

function Steps({ evaluation: { gross_aep_mwh, aep_mwh, net_aep_mwh, losses } }: { evaluation: Evaluation }) {
  const total = (label: string, mwh: number) => ({
    label,
    from: 0,
    mwh,
    text: format.energyBeside(mwh, gross_aep_mwh),
    total: true,
  });
  const steps = [total("Gross", gross_aep_mwh)];
  let left = gross_aep_mwh;
  for (const [index, { name, percent, mwh }] of losses.entries()) {
    left -= mwh;
    steps.push({
      label: `${format.label(name)} ${format.percent(percent, 2)}`,
      from: left,
      mwh,
      text: format.energyBeside(-mwh, gross_aep_mwh),
      total: false,
    });
    if (index === 0 && losses.length > 1) steps.push(total("After wakes", aep_mwh));
  }
  steps.push(total("Net", net_aep_mwh));
  const share = (mwh: number) => `${(100 * mwh) / (gross_aep_mwh || 1)}%`;
  return (
    <dl className="yield-steps">
      {steps.map(({ label, from, mwh, text, total }) => (
        <div key={label} className={total ? "total" : undefined}>
          <dt>{label}</dt>
          <dd className="bar">
            <span style={{ marginLeft: share(from), width: share(mwh), background: total ? ACCENT : LOSS_COLOUR }} />
          </dd>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

const WARNINGS_ID = "result-warnings";
const showWarnings = () => document.getElementById(WARNINGS_ID)?.scrollIntoView({ block: "nearest" });

function Summary({ evaluation }: { evaluation: Evaluation }) {
  const { rose, openPanel } = useWorkspace();
  const { currency, cable_m, capital, yearly_profit, lcoe_per_mwh } = evaluation.economics;
  const [, setModelTab] = useUrlState("model", "wakes");
  function edit(tab: string) {
    setModelTab(tab);
    openPanel("model");
  }
  const toModel = (text: string, tab: string) => (
    <button type="button" className="link" onClick={() => edit(tab)}>
      {text}
    </button>
  );
  return (
    <>
      <Violations violations={evaluation.violations} />
      <Section title="From gross to net yield" actions={toModel("Edit losses", "losses")}>
        <Steps evaluation={evaluation} />
      </Section>
      {rose && (
        <Section title="Wind rose" help="How often the wind comes from each sector, by speed.">
          <WindRose sectors={rose} size={210} />
        </Section>
      )}
      <Section title="Costs" actions={toModel("Edit prices", "costs")}>
        <Stats
          list
          items={[
            { label: "Cost of energy", value: format.quantity(lcoe_per_mwh, `${currency}/MWh`, 2) },
            { label: "Investment", value: format.quantity(capital / 1e6, `million ${currency}`, 1) },
            { label: "Profit", value: format.quantity(yearly_profit / 1e6, `million ${currency}/yr`, 2) },
            { label: "Shortest cable tree", value: format.length(cable_m) },
          ]}
        />
      </Section>
      {evaluation.warnings.length > 0 && (
        <Section id={WARNINGS_ID} title="Warnings">
          <Warnings warnings={evaluation.warnings} />
        </Section>
      )}
    </>
  );
}

function Directions({ directions }: Pick<Evaluation, "directions">) {
  const stepDeg = 360 / directions.direction_deg.length;
  const rows = directions.direction_deg
    .map((direction, n) => {
      const [gross, waked] = [directions.gross_aep_mwh[n], directions.aep_mwh[n]];
      return { direction, gross, waked, loss: gross > 0 ? 100 * (1 - waked / gross) : 0 };
    })
    .sort((a, b) => a.direction - b.direction);
  const x = { label: "Wind from (°)", domain: [0, 360], ticks: [0, 45, 90, 135, 180, 225, 270, 315, 360] };
  const half = Math.min(stepDeg, 30) / 2;
  const span = {
    x1: (row: { direction: number }) => row.direction - half,
    x2: (row: { direction: number }) => row.direction + half,
  };
  const tip = (row: (typeof rows)[number]) =>
    `From ${format.degrees(row.direction)}\n${format.energy(row.waked)}\nWake loss ${format.percent(row.loss)}`;
  return (
    <>
      <Section title="Yield by direction">
        <Chart
          label="Gross yield and yield after wakes, by wind direction"
          options={(Plot) => ({
            x,
            marginLeft: 56,
            y: { label: "MWh/yr in each direction", grid: true },
            marks: [
              Plot.rectY(rows, { ...span, y: "gross", fill: NEUTRAL, shapeRendering: "crispEdges" }),
              Plot.rectY(rows, { ...span, y: "waked", fill: ACCENT, shapeRendering: "crispEdges" }),
              Plot.tip(rows, Plot.pointerX({ x: "direction", y: "waked", title: tip })),
            ],
          })}
        />
        <Swatches
          items={[
            { label: "After wakes", colour: ACCENT, shape: "square" },
            { label: "Lost in wakes", colour: NEUTRAL, shape: "square" },
          ]}
        />
      </Section>
      <Section title="Wake loss by direction" help="A peak is a direction in which turbines stand in line.">
        <Chart
          label="Wake loss by wind direction"
          options={(Plot) => ({
            x,
            marginLeft: 56,
            y: { label: "Wake loss (%)", grid: true },
            marks: [
              Plot.rectY(rows, { ...span, y: "loss", fill: LOSS_COLOUR, shapeRendering: "crispEdges" }),
              Plot.tip(rows, Plot.pointerX({ x: "direction", y: "loss", title: tip })),
            ],
          })}
        />
      </Section>
    </>
  );
}

export default function ResultsPanel() {
  const { scenario, evaluation, evaluationError, openPanel } = useWorkspace();
  const [tab, setTab] = useUrlState("results", "summary");
  const next = nextStep(scenario.missing);
  if (next) {
    const action = (
      <Button variant="primary" onClick={() => openPanel(next.panel)}>
        Go to {format.label(next.panel)}
      </Button>
    );
    return (
      <Empty icon={ChartColumn} title="No yield yet" action={action}>
        {next.text}
      </Empty>
    );
  }
  if (evaluationError)
    return (
      <Failed
        error={evaluationError}
        retry={() => queryClient.refetchQueries({ queryKey: ["computed"], type: "active" })}
      />
    );
  if (!evaluation) return <Loading>Calculating the yield…</Loading>;
  const warnings = evaluation.warnings.length;
  return (
    <>
      <Segmented label="Show" hideLabel options={TABS} value={tab} onChange={setTab} />
      {tab === "summary" && warnings > 0 && (
        <Notice tone="warning" action={<Button onClick={showWarnings}>Read</Button>}>
          {`This result has ${format.count(warnings, "warning")}.`}
        </Notice>
      )}
      {tab === "summary" && <Summary evaluation={evaluation} />}
      {tab === "turbines" && <TurbineResults evaluation={evaluation} />}
      {tab === "directions" && <Directions directions={evaluation.directions} />}
    </>
  );
}
