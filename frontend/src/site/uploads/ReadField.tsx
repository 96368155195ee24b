import { useState } from "react";
import { format, OptionalNumberField, SelectField, TextField } from "../../ui";
import type { Preview, ReadOptions } from "./types";

interface Spec {
  label: string;
  /** Makes it a number. */
  unit?: string;
  choices?: Record<string, string>;
  placeholder?: string;
}

const same = (...values: string[]) => Object.fromEntries(values.map((value) => [value, value]));

const SPECS: Record<string, Spec> = {
  crs: { label: "Coordinate system of the file", placeholder: "Such as EPSG:32632, or UTM 32N" },
  encoding: { label: "Text encoding", placeholder: "Such as cp1250" },
  decimal: { label: "Decimal mark", choices: { point: "Point: 1.5", comma: "Comma: 1,5" } },
  entry: { label: "File in the zip" },
  axis_order: { label: "Order of the degrees", choices: { lat_lon: "Latitude first", lon_lat: "Longitude first" } },
  date_order: {
    label: "Date order",
    choices: { day_first: "Day first", month_first: "Month first", year_first: "Year first" },
  },
  speed_unit: { label: "Unit of speed", choices: same("m/s", "km/h", "mph", "knots") },
  power_unit: { label: "Unit of power", choices: same("W", "kW", "MW") },
  elevation_unit: { label: "Unit of elevation", choices: { m: "Metres", ft: "Feet" } },
  zeros: { label: "Cells of 0 m", choices: { holes: "Missing: fill them", keep: "Real: keep them" } },
  height: { label: "Height of the data", unit: "m" },
  diameter: { label: "Rotor diameter", unit: "m" },
  hub_height: { label: "Hub height", unit: "m" },
  ct: { label: "Default Ct", unit: "" },
};

const COLUMN = "columns.";

function valueIn(read: ReadOptions | undefined, key: string): unknown {
  return key.startsWith(COLUMN) ? read?.columns?.[key.slice(COLUMN.length)] : read?.[key as keyof ReadOptions];
}

export function withValue(read: ReadOptions | undefined, key: string, value: string | number | null): ReadOptions {
  if (key.startsWith(COLUMN))
    return { ...read, columns: { ...read?.columns, [key.slice(COLUMN.length)]: value ?? "" } };
  return { ...read, [key]: value };
}

interface ReadFieldProps {
  name: string;
  preview: Preview;
  given: ReadOptions | undefined;
  onChange: (value: string | number | null) => void;
}

/** One key of the reading options, showing what the user gave or else what was proposed. */
export function ReadField({ name, preview, given, onChange }: ReadFieldProps) {
  const [draft, setDraft] = useState<string>();
  const plain = name.startsWith(COLUMN) ? `${format.label(name.slice(COLUMN.length))} column` : format.label(name);
  const { label, unit, choices, placeholder } = SPECS[name] ?? { label: plain };
  const value = valueIn(given, name) ?? valueIn(preview.read, name) ?? null;
  const offered = preview.choices[name] ?? preview.questions.find(({ key }) => key === name)?.choices ?? [];

  if (unit !== undefined)
    return <OptionalNumberField {...{ label, unit, onChange }} min={0} value={value as number | null} />;
  if (choices || (offered.length && name !== "crs")) {
    const options = Object.entries(choices ?? {}).map(([value, label]) => ({ value: value as string | null, label }));
    if (!choices) options.push(...offered.map((choice) => ({ value: choice, label: choice })));
    return <SelectField {...{ label, options, onChange }} value={value === null ? null : String(value)} />;
  }
  function commit() {
    if (draft !== undefined) onChange(draft.trim() || null);
    setDraft(undefined);
  }
  return (
    <TextField
      label={label}
      placeholder={name === "crs" ? (preview.file_crs ?? placeholder) : placeholder}
      value={draft ?? String(value ?? "")}
      onChange={setDraft}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}
