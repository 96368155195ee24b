import { Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { ApiError, useDefinitions } from "../api";
import { useUrlState, useWorkspace } from "../app";
import {
  Button,
  Checkbox,
  Failed,
  format,
  IconButton,
  Loading,
  messageOf,
  NameDialog,
  Notice,
  NumberField,
  SchemaForm,
  Section,
  Segmented,
} from "../ui";
import { useSetting } from "./useSetting";

const LABELS = {
  model: "Wake model",
  bastankhah: "Bastankhah (Gaussian)",
  jensen: "Jensen (top hat)",
  ishihara: "Ishihara–Qian",
  learned: "Learned from wake fields",
  none: "No wakes",
  k: "Wake growth k",
  path: "Wake path",
  max_slope: "Greatest slope",
  max_rix: "Greatest RIX",
  price_per_mwh: "Price of energy",
  turbine_per_kw: "Turbines",
  cable_per_m: "Cable",
  running_per_kw_year: "Running cost",
  lifetime_years: "Lifetime",
};
const UNITS = {
  direction_step: "°",
  from: "m/s",
  to: "m/s",
  step: "m/s",
  max_slope: "°",
  max_rix: "%",
  discount_rate: "%",
  lifetime_years: "years",
};
const WAKE_KEYS: Record<string, string[]> = { bastankhah: ["k", "initial_width"], jensen: ["k", "initial_radius"] };
const USUAL_LOSSES = { availability: 3, electrical: 2, other: 1 };
const STANDARD_DENSITY_KG_M3 = 1.225;

function Refused({ error, retry, discard }: { error?: unknown; retry: () => void; discard: () => void }) {
  if (!error) return null;
  return (
    <Notice
      tone="error"
      action={
        <>
          {!(error instanceof ApiError && error.status === 400) && <Button onClick={retry}>Try again</Button>}
          <Button onClick={discard}>Discard</Button>
        </>
      }
    >{`Not saved: ${messageOf(error)}`}</Notice>
  );
}

interface GroupProps {
  name: "wake" | "integration" | "limits" | "costs";
  only?: string[];
  units?: Record<string, string>;
}

function Group({ name, only, units }: GroupProps) {
  const { canEdit } = useWorkspace();
  const { data: definitions, error, refetch } = useDefinitions();
  const setting = useSetting(name);
  if (!definitions) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  return (
    <>
      <Refused {...setting} />
      <SchemaForm
        {...{ definitions, only }}
        schema={definitions.Settings.properties?.[name] ?? {}}
        labels={LABELS}
        units={{ ...UNITS, ...units }}
        value={setting.value}
        onChange={setting.set}
        disabled={!canEdit}
      />
    </>
  );
}

function Wakes() {
  const model = useWorkspace().scenario.settings.wake?.model ?? "";
  const common = model === "none" ? [] : ["path", "rotor", "superposition", "thrust_at", "cutoff"];
  return <Group name="wake" only={["model", ...(WAKE_KEYS[model] ?? []), ...common]} />;
}

function Calculation() {
  const disabled = !useWorkspace().canEdit;
  const density = useSetting("air_density");
  return (
    <>
      <Section title="Air density">
        <Refused {...density} />
        <Checkbox
          label="From each hub's altitude"
          help="The standard atmosphere. Thinner air gives less power below the rated speed."
          disabled={disabled}
          value={density.value === "auto"}
          onChange={(auto) => density.set(auto ? "auto" : STANDARD_DENSITY_KG_M3)}
        />
        {density.value !== "auto" && (
          <NumberField
            label="Density"
            unit="kg/m³"
            help="One value for the whole site."
            disabled={disabled}
            value={density.value}
            onChange={density.set}
          />
        )}
      </Section>
      <Section title="Integration over the wind">
        <Group name="integration" />
      </Section>
    </>
  );
}

function Losses() {
  const disabled = !useWorkspace().canEdit;
  const losses = useSetting("losses");
  const [naming, setNaming] = useState(false);
  const entries = Object.entries(losses.value);
  return (
    <Section
      title="Losses after wakes"
      help="Each takes its share of what the others leave. Together they turn the waked yield into the net yield."
    >
      <Refused {...losses} />
      {entries.map(([name, percent]) => (
        <div key={name} className="row spread">
          <span className="grow truncate">{format.label(name)}</span>
          <div style={{ width: 100 }}>
            <NumberField
              label={format.label(name)}
              hideLabel
              unit="%"
              min={0}
              max={100}
              disabled={disabled}
              value={percent}
              onChange={(typed) => losses.set({ ...losses.value, [name]: typed })}
            />
          </div>
          <IconButton
            icon={Trash2}
            label={`Remove ${name}`}
            disabled={disabled}
            onClick={() => losses.set(Object.fromEntries(entries.filter(([other]) => other !== name)))}
          />
        </div>
      ))}
      <div className="row">
        <Button icon={Plus} disabled={disabled} onClick={() => setNaming(true)}>
          Add a loss
        </Button>
        {!entries.length && (
          <Button disabled={disabled} onClick={() => losses.set(USUAL_LOSSES)}>
            Start from round figures
          </Button>
        )}
      </div>
      {naming && (
        <NameDialog
          title="Add a loss"
          action="Add"
          onClose={() => setNaming(false)}
          onSubmit={(name) => losses.set({ ...losses.value, [name.trim()]: losses.value[name.trim()] ?? 0 })}
        />
      )}
    </Section>
  );
}

function Costs() {
  const money = useWorkspace().scenario.settings.costs?.currency ?? "";
  const units = {
    price_per_mwh: `${money}/MWh`,
    turbine_per_kw: `${money}/kW`,
    cable_per_m: `${money}/m`,
    fixed_capital: money,
    running_per_kw_year: `${money}/kW/yr`,
  };
  return <Group name="costs" units={units} />;
}

const SHAPES = [
  { value: "round", label: "Round" },
  { value: "elliptical", label: "Elliptical" },
];

function Limits() {
  const { canEdit, directionDeg } = useWorkspace();
  const spacing = useSetting("spacing");
  const { value, set } = spacing;
  const disabled = !canEdit;
  const flipped =
    typeof value === "number" ? { along: 2 * (value || 1), across: value || 1, direction: directionDeg } : value.across;
  return (
    <>
      <Section
        title="Spacing"
        help="The least distance between turbines, in diameters (D) of the larger rotor. An ellipse keeps more room along the main wind."
      >
        <Refused {...spacing} />
        <Segmented
          label="Shape"
          hideLabel
          options={SHAPES}
          disabled={disabled}
          value={typeof value === "number" ? "round" : "elliptical"}
          onChange={() => set(flipped)}
        />
        {typeof value === "number" ? (
          <NumberField label="Least distance" unit="D" min={0} disabled={disabled} value={value} onChange={set} />
        ) : (
          <div className="columns">
            <NumberField
              label="Along"
              unit="D"
              disabled={disabled}
              value={value.along}
              onChange={(along) => set({ ...value, along })}
            />
            <NumberField
              label="Across"
              unit="D"
              disabled={disabled}
              value={value.across}
              onChange={(across) => set({ ...value, across })}
            />
            <NumberField
              label="Bearing"
              unit="°"
              disabled={disabled}
              value={value.direction}
              onChange={(direction) => set({ ...value, direction })}
            />
          </div>
        )}
      </Section>
      <Section title="Ground">
        <Group name="limits" />
      </Section>
    </>
  );
}

const TABS = [
  { value: "wakes", label: "Wakes", Content: Wakes },
  { value: "calculation", label: "Air, wind", Content: Calculation },
  { value: "losses", label: "Losses", Content: Losses },
  { value: "costs", label: "Costs", Content: Costs },
  { value: "limits", label: "Limits", Content: Limits },
];

export default function ModelPanel() {
  const [tab, setTab] = useUrlState("model", "wakes");
  const { Content } = TABS.find(({ value }) => value === tab) ?? TABS[0];
  return (
    <>
      <Segmented
        label="Settings"
        hideLabel
        options={TABS}
        value={tab}
        onChange={setTab}
        help="Changes are saved at once, for this scenario alone."
      />
      <Content />
    </>
  );
}
