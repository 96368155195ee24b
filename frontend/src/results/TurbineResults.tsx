import type { Evaluation } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { type Column, DataTable, SelectField, Warnings } from "../ui";

type Row = Evaluation["turbines"][number];

const NAME: Column<Row> = { title: "Turbine", value: (row) => row.id };
const VIEWS: Record<string, { label: string; help: string; columns: Column<Row>[] }> = {
  yield: {
    label: "Yield",
    help: "Gross is before wakes; net is after wakes and all other losses.",
    columns: [
      NAME,
      { title: "Gross", unit: "MWh/yr", value: (row) => row.gross_aep_mwh },
      { title: "Waked", unit: "MWh/yr", value: (row) => row.aep_mwh },
      { title: "Net", unit: "MWh/yr", value: (row) => row.net_aep_mwh },
      { title: "Wake loss", unit: "%", digits: 2, value: (row) => row.wake_loss_percent },
    ],
  },
  wind: {
    label: "Wind at the hub",
    help: "Mean speeds over all directions, without wakes and with them.",
    columns: [
      NAME,
      { title: "Hub height", unit: "m", value: (row) => row.hub_height },
      { title: "Free", unit: "m/s", digits: 2, value: (row) => row.mean_free_speed },
      { title: "Waked", unit: "m/s", digits: 2, value: (row) => row.mean_waked_speed },
    ],
  },
  terrain: {
    label: "Terrain",
    help: "RIX is the share of steep ground nearby: the higher it is, the less the linear flow model can be trusted. Inflow is the wind's angle to the horizontal.",
    columns: [
      NAME,
      { title: "Elevation", unit: "m", value: (row) => row.elevation_m },
      { title: "Slope", unit: "°", digits: 1, value: (row) => row.slope_deg },
      { title: "RIX", unit: "%", digits: 1, value: (row) => row.rix_percent },
      { title: "Inflow", unit: "°", digits: 1, value: (row) => row.inflow_deg },
    ],
  },
};
const CHOICES = Object.entries(VIEWS).map(([value, { label }]) => ({ value, label }));

export function TurbineResults({ evaluation }: { evaluation: Evaluation }) {
  const { selection, select } = useWorkspace();
  const [view, setView] = useUrlState("columns", "yield");
  const { help, columns } = VIEWS[view] ?? VIEWS.yield;
  return (
    <>
      <SelectField label="Columns" hideLabel options={CHOICES} value={view} onChange={setView} help={help} />
      <DataTable
        label="Results by turbine"
        rows={evaluation.turbines}
        columns={columns}
        rowKey={(row) => row.id}
        selected={selection}
        onSelect={(row, extend) => select([row.id], extend)}
        maxHeight={Math.max(240, innerHeight - 270)}
      />
      <Warnings warnings={evaluation.warnings} />
    </>
  );
}
