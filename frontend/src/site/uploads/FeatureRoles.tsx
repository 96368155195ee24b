import { useMemo, useState } from "react";
import { type Column, DataTable, SelectField, TextField } from "../../ui";
import type { FeatureRole, Preview } from "./types";

const ROLES: { value: FeatureRole | null; label: string }[] = [
  { value: "boundary", label: "Boundary" },
  { value: "exclusion", label: "Exclusion" },
  { value: "skip", label: "Skip" },
];

interface FeatureRolesProps {
  features: Preview["features"];
  roles: readonly FeatureRole[];
  onChange: (roles: FeatureRole[]) => void;
}

/** Which features are the boundary and which are exclusions: one by one, or all that a filter shows. */
export function FeatureRoles({ features, roles, onChange }: FeatureRolesProps) {
  const [filter, setFilter] = useState("");
  const rows = useMemo(
    () =>
      features
        .map((feature, index) => ({ ...feature, index }))
        .filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase())),
    [features, filter],
  );
  function give(role: FeatureRole | null, chosen: typeof rows) {
    const indices = new Set(chosen.map(({ index }) => index));
    onChange(roles.map((present, index) => (role && indices.has(index) ? role : present)));
  }
  const columns: Column<(typeof rows)[number]>[] = [
    { title: "Feature", value: ({ name }) => name },
    { title: "Area", unit: "km²", digits: 3, value: ({ shape, area_km2 }) => (shape === "area" ? area_km2 : shape) },
    {
      title: "Use as",
      value: ({ index }) => roles[index],
      render: (row) => (
        <SelectField
          label={`Use ${row.name} as`}
          hideLabel
          options={ROLES}
          value={roles[row.index]}
          onChange={(role) => give(role, [row])}
        />
      ),
    },
  ];
  return (
    <>
      {features.length > 3 && (
        <div className="columns">
          <TextField label="Names that hold" value={filter} onChange={setFilter} />
          <SelectField
            label={`Use these ${rows.length} as`}
            options={ROLES}
            value={null}
            onChange={(role) => give(role, rows)}
          />
        </div>
      )}
      <DataTable label="Features" {...{ rows, columns }} rowKey={({ index }) => String(index)} maxHeight={190} />
    </>
  );
}
