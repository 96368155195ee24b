import { Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { useWorkspace } from "../app";
import { Button, Checkbox, Dialog, Form, IconButton, NumberField, SelectField, TextField } from "../ui";
import { MIN_SAMPLES, type RecordChoice } from "./figures";

export const BASES = [
  { value: "wind_speed", label: "Wind speed" },
  { value: "yield", label: "Yield" },
  { value: "wake_loss", label: "Wake loss" },
] as const;

export function SourcesDialog({ onClose, onSaved }: { onClose: () => void; onSaved: (changed: RecordChoice) => void }) {
  const { scenario, updateScenario } = useWorkspace();
  const stored = scenario.settings.uncertainty;
  const [rows, setRows] = useState(() => (stored?.sources ?? []).map((source, key) => ({ ...source, key })));
  const [minutes, setMinutes] = useState(stored?.record_minutes ?? 5);
  const [samples, setSamples] = useState(stored?.samples ?? 10_000);
  const [seed, setSeed] = useState(stored?.seed ?? 0);
  const change = (key: number, changes: Partial<(typeof rows)[number]>) =>
    setRows(rows.map((row) => (row.key === key ? { ...row, ...changes } : row)));
  const add = () =>
    setRows([...rows, { key: (rows.at(-1)?.key ?? 0) + 1, name: "", percent: 1, of: "yield", yearly: false }]);

  async function save() {
    const sources = rows.map(({ key: _, ...source }) => source);
    await updateScenario({
      settings: { ...scenario.settings, uncertainty: { sources, samples, seed, record_minutes: minutes } },
    });
    onSaved({ ...(samples !== stored?.samples && { samples }), ...(seed !== stored?.seed && { seed }) });
    onClose();
  }

  return (
    <Dialog title="Other uncertainties" onClose={onClose} wide>
      <Form action="Save" onSubmit={save} onCancel={onClose}>
        <p className="help">
          Each is one standard deviation, independent of the others. A share of the wind speed goes through the farm's
          own sensitivity. One that changes yearly averages out over the farm's life.
        </p>
        {rows.map((row, index) => (
          <div className="row spread" key={row.key}>
            <div className="grow">
              <TextField
                label={`Source ${index + 1}`}
                hideLabel
                required
                placeholder="Name"
                maxLength={80}
                value={row.name}
                onChange={(name) => change(row.key, { name })}
              />
            </div>
            <NumberField
              label={`Size of ${row.name}`}
              hideLabel
              unit="% of"
              min={0}
              max={100}
              value={row.percent}
              onChange={(percent) => change(row.key, { percent })}
            />
            <SelectField
              label={`Basis of ${row.name}`}
              hideLabel
              options={BASES}
              value={row.of ?? "yield"}
              onChange={(of) => change(row.key, { of })}
            />
            <Checkbox
              label="Changes yearly"
              value={row.yearly ?? false}
              onChange={(yearly) => change(row.key, { yearly })}
            />
            <IconButton
              icon={Trash2}
              label={`Remove ${row.name}`}
              onClick={() => setRows(rows.filter((other) => other !== row))}
            />
          </div>
        ))}
        <Button icon={Plus} onClick={add}>
          Add a source
        </Button>
        <div className="columns">
          <NumberField
            label="Records to draw"
            help="For reports, comparisons and the lower-bound objective too."
            integer
            min={MIN_SAMPLES}
            value={samples}
            onChange={setSamples}
          />
          <NumberField label="Their seed" integer min={0} value={seed} onChange={setSeed} />
          <NumberField
            label="Time that a drawn record stands for"
            help="It turns a number of records into days. Real wind gives an independent record only every day or two (1,440 to 2,880 minutes)."
            unit="min"
            min={0.001}
            value={minutes}
            onChange={setMinutes}
          />
        </div>
      </Form>
    </Dialog>
  );
}
