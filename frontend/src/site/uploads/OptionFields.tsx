import {
  Button,
  Checkbox,
  Disclosure,
  Failed,
  messageOf,
  Notice,
  NumberField,
  OptionalNumberField,
  SelectField,
  Warnings,
} from "../../ui";
import { FeatureRoles } from "./FeatureRoles";
import { ReadField, withValue } from "./ReadField";
import { type FeatureRole, KINDS, type Kind, type Options, type Preview, type Target } from "./types";

const KIND_CHOICES = Object.entries(KINDS).map(([value, label]) => ({ value: value as Kind | null, label }));
const RARELY_NEEDED = ["encoding", "decimal"];
const NOT_TEXT = /^(GeoTIFF|SRTM)/;
const NOT_FIELDS = ["kind", "columns", "crs", "setback_m", "roles"];

interface OptionFieldsProps {
  preview: Preview;
  options: Options;
  roles?: readonly FeatureRole[] | null;
  target: Target;
  onChange: (options: Options) => void;
}

/** The keys that were asked about, proposed, or already given. */
function keysInPlay(preview: Preview, { read }: Options): string[] {
  const filled = (values: object | null | undefined) =>
    Object.entries(values ?? {}).flatMap(([key, value]) => (value == null ? [] : key));
  const measured = preview.kind === "wind" && !("heights" in preview.facts);
  const keys = [
    ...Object.keys(preview.choices),
    ...filled(read?.columns).map((role) => `columns.${role}`),
    ...(measured ? ["height"] : preview.kind === "turbine" ? ["diameter", "hub_height"] : []),
    ...filled(preview.read),
    ...filled(read),
    ...preview.questions.map(({ key }) => key),
  ];
  return [...new Set(keys)].filter((key) => !NOT_FIELDS.includes(key));
}

function KindFields({ preview, options, roles, onChange }: OptionFieldsProps) {
  const set = (changes: Options) => onChange({ ...options, ...changes });
  if (preview.kind === "layout") {
    return (
      <Checkbox
        label="Another farm's turbines"
        help="They are added as neighbours: they cast wakes, and their yield is not counted."
        value={options.neighbours ?? false}
        onChange={(neighbours) => set({ neighbours })}
      />
    );
  }
  if (preview.kind === "terrain") {
    return (
      <div className="option-grid">
        <OptionalNumberField
          label="Cell size"
          unit="m"
          min={0.1}
          max={10_000}
          placeholder="Automatic"
          value={options.resolution_m ?? null}
          onChange={(resolution_m) => set({ resolution_m })}
        />
        <div className="whole">
          <Checkbox
            label="Crop to the site and 4 km around it"
            value={options.crop ?? true}
            onChange={(crop) => set({ crop })}
          />
        </div>
      </div>
    );
  }
  if (preview.kind !== "zones" || roles?.length !== preview.features.length) return null;
  const setback = (key: "setback_m" | "boundary_setback_m", label: string) => (
    <NumberField
      label={label}
      unit="m"
      min={0}
      max={100_000}
      value={options[key] ?? 0}
      onChange={(value) => set({ [key]: value })}
    />
  );
  return (
    <>
      <FeatureRoles features={preview.features} roles={roles} onChange={(chosen) => set({ roles: chosen })} />
      <div className="option-grid">
        {roles.includes("boundary") && setback("boundary_setback_m", "Setback inside the boundary")}
        {roles.includes("exclusion") && setback("setback_m", "Setback from exclusions")}
      </div>
    </>
  );
}

/** The open questions, and everything that the user may change about how the file is read. */
export function OptionFields(props: OptionFieldsProps) {
  const { preview, options, target, onChange } = props;
  const setRead = (key: string, value: string | number | null) =>
    onChange({
      ...options,
      read: withValue(options.read, key, value),
      roles: key === "entry" ? undefined : options.roles,
    });
  const field = (key: string) => (
    <ReadField key={key} name={key} preview={preview} given={options.read} onChange={(value) => setRead(key, value)} />
  );
  const asked = (key: string) => preview.questions.find((question) => question.key === key);
  const keys = keysInPlay(preview, options).filter((key) => !RARELY_NEEDED.includes(key) || asked(key));
  const siteCrs = "crs" in target ? target.crs : null;
  const suggestions = new Set([...(asked("crs")?.choices ?? []), ...(siteCrs ? [siteCrs] : [])]);
  return (
    <div className="stack">
      <Failed error={preview.problem} />
      {preview.questions.map(({ key, cause }) => (
        <Notice key={key}>{`${messageOf(cause)}.`}</Notice>
      ))}
      {asked("crs") && (
        <div className="row">
          {[...suggestions].map((crs) => (
            <Button key={crs} onClick={() => setRead("crs", crs)}>
              {crs === siteCrs ? `It is the project's${crs.startsWith("EPSG") ? `, ${crs}` : ""}` : `It is ${crs}`}
            </Button>
          ))}
          {!siteCrs && !options.local && (
            <Button onClick={() => onChange({ ...options, local: true })}>They are local metres</Button>
          )}
        </div>
      )}
      <div className="option-grid">
        <SelectField
          label="Read as"
          options={KIND_CHOICES}
          value={options.read?.kind ?? preview.kind}
          onChange={(kind) => onChange({ scenario: options.scenario, read: { kind, entry: options.read?.entry } })}
        />
        {keys.map(field)}
        {(preview.has_positions || asked("crs") || options.read?.crs) && <div className="whole">{field("crs")}</div>}
      </div>
      <KindFields {...props} />
      <Warnings warnings={preview.warnings} />
      {!NOT_TEXT.test(preview.format ?? "") && (
        <Disclosure title="How the text was saved">
          <div className="option-grid">{RARELY_NEEDED.filter((key) => !keys.includes(key)).map(field)}</div>
        </Disclosure>
      )}
    </div>
  );
}
