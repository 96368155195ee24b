import { useEffect, useMemo, useRef, useState } from "react";
import { ALGORITHMS } from "../algorithms/names";
import { type Schemas, useDefinitions, useSession } from "../api";
import { type Move, RunControls, useRun, useRunDetail, useTurbineMarks, useWorkspace } from "../app";
import { TypeChoice } from "../layout/Toolbar";
import { Legend, OnMap, TurbineLayer } from "../map";
import {
  ACCENT,
  Button,
  Disclosure,
  Failed,
  format,
  INK,
  Notice,
  NumberField,
  SchemaForm,
  Section,
  Segmented,
  SelectField,
  Swatches,
} from "../ui";
import { Gain, type History, type Optimisation, Outcome } from "./Outcome";
import { OBJECTIVES, type Objective } from "./objectives";

type Options = Schemas["OptimizeOptions"];

const BUDGETS = [10, 30, 120, 600, 3600].map((value) => ({
  value,
  label: value < 3600 ? format.duration(value) : "1 h",
}));
const LABELS = {
  ...Object.fromEntries(Object.entries(ALGORITHMS).map(([name, { label }]) => [name, label])),
  two_stage: "Two stages",
  count: "Number of turbines",
  layout: "From this layout",
  random: "From a random layout",
  min: "Fewest",
  max: "Most",
};
const UNITS = { seconds: "s", cell: "m", grid_angle: "°", reference_speed: "m/s" };
const HOLLOW = () => undefined;

function Advanced({ options, onChange }: { options: Options; onChange: (options: Options) => void }) {
  const { scenario } = useWorkspace();
  const { data: definitions, error, refetch } = useDefinitions();
  const objective = options.objective ?? "aep";
  const only = [
    "algorithm",
    ...(options.algorithm === "grid_coordinate" ? ["cell", "grid_angle"] : []),
    ...(objective === "wind_speed" ? ["reference_speed"] : []),
    ...["count", "start", "two_stage", "seconds", "evaluations", "seed", "restarts", "partial_wake_penalty"],
  ];
  const objectives = Object.entries(OBJECTIVES).map(([value, { label }]) => ({ value: value as Objective, label }));
  // A search has one budget: setting the one clears the other.
  const withOneBudget = (next: Options) =>
    next.evaluations !== options.evaluations && next.evaluations
      ? { ...next, seconds: undefined }
      : next.seconds
        ? { ...next, evaluations: undefined }
        : next;
  return (
    <Disclosure title="Advanced">
      <SelectField
        label="Objective"
        options={objectives}
        help={OBJECTIVES[objective].help}
        value={objective}
        onChange={(chosen) => onChange({ ...options, objective: chosen })}
      />
      <Failed error={error} retry={refetch} />
      {definitions && (
        <SchemaForm
          schema={definitions.SearchSettings}
          {...{ definitions, only }}
          labels={LABELS}
          units={UNITS}
          value={options}
          onChange={(next) => onChange(withOneBudget(next))}
        />
      )}
      {scenario.turbine_types.length > 1 && (
        <TypeChoice
          value={options.turbine_type ?? null}
          onChange={(turbine_type) => onChange({ ...options, turbine_type })}
        />
      )}
    </Disclosure>
  );
}

function Live({ preview, objective }: { preview: { turbines?: Move[]; history?: History }; objective: Objective }) {
  const workspace = useWorkspace();
  const best = useMemo(
    () => preview.turbines?.map((turbine) => ({ ...turbine, colour: ACCENT })) ?? [],
    [preview.turbines],
  );
  const { label } = OBJECTIVES[objective];
  const unit = OBJECTIVES[objective].unit.replace("currency", workspace.scenario.settings.costs?.currency ?? "");
  useTurbineMarks(best.length ? HOLLOW : undefined);
  return (
    <Section title="Best so far" help="The search goes on if you leave this page.">
      {preview.history?.length ? <Gain {...{ label, unit }} history={preview.history} /> : null}
      <OnMap>
        <TurbineLayer turbines={best} placement={workspace} quiet />
        <Legend title="Search">
          <Swatches
            items={[
              { label: "Best so far", colour: ACCENT },
              { label: "Start", colour: INK, shape: "ring" },
            ]}
          />
        </Legend>
      </OnMap>
    </Section>
  );
}

export default function OptimisePanel() {
  const { scenario, openPanel, openScenario, setTool } = useWorkspace();
  const { user } = useSession();
  const run = useRun<Optimisation, Options>("optimize");
  const origin = useRunDetail(scenario.source_run ?? undefined).data;
  const [options, setOptions] = useState<Options>(() => {
    const { search, objective } = scenario.settings;
    return { ...search, objective, seconds: search?.seconds ?? (search?.evaluations ? undefined : 30) };
  });

  const watched = useRef<number>(null);
  const { latest } = run;
  useEffect(() => {
    if (!latest || latest.user !== user?.username) return;
    if (latest.status === "queued" || latest.status === "running") watched.current = latest.id;
    else if (watched.current === latest.id && latest.result_scenario) openScenario(latest.result_scenario, "optimise");
  }, [latest, user, openScenario]);

  const { missing } = scenario;
  const fromNothing = missing.includes("turbines");
  const lacksInputs = missing.includes("wind") || missing.includes("turbine_type");
  const lacksBoundary = missing.includes("boundary");
  const count = options.count ?? (fromNothing ? 10 : undefined);

  function drawBoundary() {
    openPanel("layout");
    setTool("boundary");
  }

  return (
    <>
      <p className="muted">
        Searches for a better layout within the constraints. The result is a new scenario, and this one stays as it is.
      </p>
      {lacksInputs && (
        <Notice tone="warning" action={<Button onClick={() => openPanel("site")}>Go to Site</Button>}>
          A search needs a wind climate and a turbine type.
        </Notice>
      )}
      {lacksBoundary && (
        <Notice tone="warning" action={<Button onClick={drawBoundary}>Draw one</Button>}>
          A search needs a boundary.
        </Notice>
      )}
      {fromNothing && typeof count === "number" && (
        <NumberField
          label="Turbines to place"
          integer
          min={1}
          value={count}
          onChange={(typed) => setOptions({ ...options, count: typed })}
        />
      )}
      <Segmented
        label="How long to search"
        options={BUDGETS}
        disabled={run.active}
        value={options.seconds ?? 0}
        onChange={(seconds) => setOptions({ ...options, seconds, evaluations: undefined })}
      />
      <RunControls
        run={{ ...run, stale: false }}
        options={{ ...options, count }}
        action="Optimise"
        stopAction="Stop and keep the best"
        disabled={lacksInputs || lacksBoundary}
      />
      {run.active ? (
        latest?.status === "running" &&
        latest.preview && (
          <Live
            preview={latest.preview}
            objective={(latest.options.objective ?? scenario.settings.objective) as Objective}
          />
        )
      ) : (
        <>
          <Advanced options={options} onChange={setOptions} />
          {latest?.result && <Outcome title="Latest search from this scenario" run={latest} />}
          {origin?.kind === "optimize" && origin.result && (
            <Outcome title="The search that made this scenario" run={origin} />
          )}
        </>
      )}
    </>
  );
}
