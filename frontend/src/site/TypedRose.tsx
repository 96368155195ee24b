import { type ClipboardEvent, type KeyboardEvent, useState } from "react";
import { api, call } from "../api";
import { useWorkspace } from "../app";
import { Dialog, Form, format, NumberField, SelectField, TextField, WindRose } from "../ui";
import { evenSectors, pastedSectors, type Sector } from "./typed";

const SECTOR_COUNTS = [4, 8, 12, 16, 24, 36];
const COLUMNS = [
  { key: "frequency", title: "Frequency", unit: "%", min: 0, max: 1e6 },
  { key: "A", title: "Weibull A", unit: "m/s", min: 0.1, max: 40 },
  { key: "k", title: "Weibull k", unit: undefined, min: 0.5, max: 20 },
] as const;

/** As in a spreadsheet, Enter moves down a column. It must not send a rose that is half typed. */
function stayOnEnter(event: KeyboardEvent) {
  if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  const cell = event.target.closest("td");
  const below = cell?.parentElement?.nextElementSibling?.children[cell.cellIndex]?.querySelector("input");
  // Later, so that this field has reported its number before it loses the focus.
  setTimeout(() => {
    below?.focus();
    below?.select();
  });
}

export function TypedRose({ onClose }: { onClose: () => void }) {
  const { project, scenario, updateScenario } = useWorkspace();
  const [name, setName] = useState("Typed wind rose");
  const [height, setHeight] = useState(scenario.turbine_types[0]?.hub_height_m ?? 100);
  const [sectors, setSectors] = useState(() => evenSectors(12, 8, 2));
  const total = sectors.reduce((sum, { frequency }) => sum + frequency, 0);
  const change = (values: Partial<Sector>, only?: Sector) =>
    setSectors((all) =>
      all.map((sector) => (!only || sector.direction === only.direction ? { ...sector, ...values } : sector)),
    );

  function paste(event: ClipboardEvent) {
    const pasted = pastedSectors(event.clipboardData.getData("text"));
    if (!pasted) return;
    event.preventDefault();
    setSectors(pasted);
  }

  async function save() {
    const params = { path: { project_id: project.id } };
    const body = { name, sectors, wind: { height } };
    const { id } = await call(api.POST("/api/v1/projects/{project_id}/climates/", { params, body }));
    await updateScenario({ climate: id });
    onClose();
  }

  const counts = [...new Set([...SECTOR_COUNTS, sectors.length])].map((value) => ({ value, label: String(value) }));
  return (
    <Dialog title="Type a wind rose" wide onClose={onClose}>
      <Form action="Use this wind" onSubmit={save} onCancel={onClose}>
        <fieldset className="field columns halves" onKeyDown={stayOnEnter}>
          <div className="stack">
            <TextField label="Name" required value={name} onChange={setName} />
            <div className="columns">
              <NumberField label="Height" unit="m" min={1} max={1000} value={height} onChange={setHeight} />
              <SelectField
                label="Sectors"
                options={counts}
                value={sectors.length}
                onChange={(count) => setSectors(evenSectors(count, sectors[0].A, sectors[0].k))}
              />
            </div>
            <div className="columns">
              {COLUMNS.slice(1).map(({ key, title, ...limits }) => (
                <NumberField
                  key={key}
                  label={`${title} of all sectors`}
                  {...limits}
                  value={sectors[0][key]}
                  onChange={(value) => change({ [key]: value })}
                />
              ))}
            </div>
            <p className="help">
              The figures shown are only a start. A is about 1.13 times the mean speed. You can paste columns of
              frequency, A and k from a spreadsheet into any cell.
            </p>
            {total > 0 && (
              <WindRose
                size={200}
                sectors={sectors.map(({ direction, frequency }) => ({
                  directionDeg: direction,
                  frequency: frequency / total,
                }))}
              />
            )}
          </div>
          <div className="stack">
            <div className="table-frame sector-table" onPaste={paste}>
              <table className="table" aria-label="Sectors">
                <thead>
                  <tr>
                    <th>From</th>
                    {COLUMNS.map(({ title, unit }) => (
                      <th key={title} className="numeric">
                        {unit ? `${title} (${unit})` : title}
                      </th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {sectors.map((sector) => (
                    <tr key={sector.direction}>
                      <th scope="row">{sector.direction}°</th>
                      {COLUMNS.map(({ key, title, min, max }) => (
                        <td key={key}>
                          <NumberField
                            label={`${title} from ${sector.direction}°`}
                            hideLabel
                            {...{ min, max }}
                            value={sector[key]}
                            onChange={(value) => change({ [key]: value }, sector)}
                          />
                        </td>
                      ))}
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
            <p className="help">The frequencies sum to {format.percent(total)}, and are scaled to 100%.</p>
          </div>
        </fieldset>
      </Form>
    </Dialog>
  );
}
