import { useState } from "react";
import { api, write } from "../api";
import { FormDialog, NumberField, TextField } from "../ui";

const START = { rated_kw: 5000, diameter: 150, hub_height: 110, ct: 0.8, cut_in: 3, rated_speed: 11, cut_out: 25 };
const ROWS: [keyof typeof START, string, string?][][] = [
  [
    ["rated_kw", "Rated power", "kW"],
    ["ct", "Thrust coefficient"],
  ],
  [
    ["diameter", "Rotor diameter", "m"],
    ["hub_height", "Hub height", "m"],
  ],
  [
    ["cut_in", "Cut-in", "m/s"],
    ["rated_speed", "Rated speed", "m/s"],
    ["cut_out", "Cut-out", "m/s"],
  ],
];

/** A turbine for which there is no file yet. */
export function RatedTypeDialog({
  team,
  onAdded,
  onClose,
}: {
  team: number;
  onAdded: (id: number) => void;
  onClose: () => void;
}) {
  const [name, setName] = useState("");
  const [values, setValues] = useState(START);
  const add = () =>
    write(api.POST("/api/v1/turbine-types/", { body: { team, name, ...values } })).then(({ id }) => onAdded(id));
  return (
    <FormDialog title="Type rated values" action="Add to the catalogue" onSubmit={add} onClose={onClose}>
      <TextField label="Name" required value={name} onChange={setName} />
      {ROWS.map((row) => (
        <div key={row[0][0]} className="columns">
          {row.map(([key, label, unit]) => (
            <NumberField
              key={key}
              {...{ label, unit }}
              min={0}
              value={values[key]}
              onChange={(value) => setValues((present) => ({ ...present, [key]: value }))}
            />
          ))}
        </div>
      ))}
      <p className="help">
        Power rises with the cube of the speed above cut-in, and Ct is constant. For a yield to rely on, use the maker's
        curves.
      </p>
    </FormDialog>
  );
}
