import { useState } from "react";
import { Checkbox, OptionalNumberField, SelectField, TextField } from "./fields";
import { label as labelOf } from "./format";
import { accepts, branchesOf, type Definitions, type JsonSchema } from "./jsonSchema";
import { Message } from "./states";

type Values = Record<string, unknown>;

interface SchemaFormProps {
  schema: JsonSchema;
  definitions: Definitions;
  value: Values;
  /** A key that the user empties is left out, so that its default holds. */
  onChange: (value: Values) => void;
  /** The keys to show, in order. By default all. */
  only?: readonly string[];
  /** Better words than a key's or a choice's own name. */
  labels?: Record<string, string>;
  units?: Record<string, string>;
  disabled?: boolean;
}

/** Fields for an object's numbers, choices, switches, texts and nested objects, each with its line of help. */
export function SchemaForm({ schema, value, onChange, only, ...shared }: SchemaFormProps) {
  const { properties = {} } = branchesOf(schema, shared.definitions).find((branch) => branch.properties) ?? {};
  function set(key: string, entry: unknown) {
    const { [key]: _, ...others } = value;
    onChange(entry === undefined ? others : { ...value, [key]: entry });
  }
  return (only ?? Object.keys(properties))
    .filter((key) => key in properties)
    .map((key) => (
      <SchemaField
        key={key}
        name={key}
        schema={properties[key]}
        value={value[key]}
        onChange={(entry) => set(key, entry)}
        {...shared}
      />
    ));
}

interface SchemaFieldProps extends Omit<SchemaFormProps, "value" | "onChange" | "only"> {
  name: string;
  value: unknown;
  onChange: (value: unknown) => void;
}

function SchemaField({ name, schema, value, onChange, ...shared }: SchemaFieldProps) {
  const { definitions, labels, units, disabled } = shared;
  const words = (key: unknown) => labels?.[String(key)] ?? labelOf(String(key));
  const branches = branchesOf(schema, definitions);
  const optional = branches.some((branch) => branch.type === "null");
  const forms = branches.filter((branch) => branch.type !== "null");
  const shown = value ?? schema.default ?? null;
  const [preferred, setPreferred] = useState(0);
  const form = forms.find((branch) => accepts(branch, shown)) ?? forms[preferred] ?? {};
  const field = { label: words(name), help: schema.description && <Message text={schema.description} />, disabled };

  function control() {
    if (form.enum) {
      const options = form.enum.map((choice) => ({ value: choice as string | null, label: words(choice) }));
      if (optional) options.unshift({ value: null, label: "Default" });
      return (
        <SelectField {...field} {...{ options }} value={shown as string} onChange={(v) => onChange(v ?? undefined)} />
      );
    }
    if (form.type === "boolean") return <Checkbox {...field} value={shown === true} onChange={onChange} />;
    if (form.type === "string") {
      return <TextField {...field} value={String(shown ?? "")} onChange={(text) => onChange(text || undefined)} />;
    }
    if (form.type === "number" || form.type === "integer") {
      return (
        <OptionalNumberField
          {...field}
          value={shown as number | null}
          onChange={(typed) => onChange(typed ?? undefined)}
          integer={form.type === "integer"}
          min={form.minimum ?? form.exclusiveMinimum}
          max={form.maximum ?? form.exclusiveMaximum}
          unit={units?.[name]}
          placeholder={optional ? "Not set" : undefined}
        />
      );
    }
    if (!form.properties) return null;
    const nested = (entries: Values) => onChange(Object.keys(entries).length ? entries : undefined);
    return (
      <fieldset className="group stack">
        <legend>{field.label}</legend>
        {field.help && <p className="help">{field.help}</p>}
        <SchemaForm {...shared} schema={form} value={(shown ?? {}) as Values} onChange={nested} />
      </fieldset>
    );
  }

  if (forms.length < 2) return control();
  const describe = (branch: JsonSchema) =>
    branch.enum?.map(words).join(", ") ??
    Object.keys(branch.properties ?? { "one value": {} })
      .map(words)
      .join(", ");
  function switchTo(index: number) {
    setPreferred(index);
    onChange(forms[index].enum?.[0] ?? (forms[index].properties ? {} : undefined));
  }
  return (
    <>
      <SelectField
        label={`${field.label} is given as`}
        disabled={disabled}
        value={forms.indexOf(form)}
        options={forms.map((branch, index) => ({ value: index, label: describe(branch) }))}
        onChange={switchTo}
      />
      {form.enum?.length !== 1 && control()}
    </>
  );
}
