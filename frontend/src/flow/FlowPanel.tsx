import { Wind } from "lucide-react";
import type { Evaluation } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { OnMap } from "../map";
import { Button, type Column, DataTable, Empty, format, Section, Segmented, Stats, Warnings } from "../ui";
import { BackgroundFlow } from "./BackgroundFlow";
import { hasWind, useWindField } from "./queries";
import { WindControls } from "./WindControls";
import {
  RESOURCE_QUANTITIES,
  ResourcePicture,
  type ResourceQuantity,
  WIND_QUANTITIES,
  WindPicture,
  type WindQuantity,
} from "./WindLayers";

type Row = Evaluation["turbines"][number];

const COLUMNS: Column<Row>[] = [
  { title: "Turbine", value: (row) => row.id },
  { title: "Ground", unit: "m", value: (row) => row.elevation_m },
  { title: "Free", unit: "m/s", digits: 2, value: (row) => row.mean_free_speed },
  { title: "Waked", unit: "m/s", digits: 2, value: (row) => row.mean_waked_speed },
  { title: "Inflow", unit: "°", digits: 1, value: (row) => row.inflow_deg },
  { title: "Slope", unit: "°", digits: 1, value: (row) => row.slope_deg },
  { title: "RIX", unit: "%", value: (row) => row.rix_percent },
];

function PowerInWind() {
  const { data } = useWindField();
  const loss = data?.unwaked_power_kw ? 100 * (1 - data.power_kw / data.unwaked_power_kw) : undefined;
  return (
    <Stats
      items={[
        { label: "Power in this wind", value: format.power(data?.power_kw) },
        { label: "Lost to wakes", value: format.percent(loss) },
      ]}
    />
  );
}

function WindOnMap() {
  const [shown, setShown] = useUrlState<WindQuantity | ResourceQuantity>("show", "speed");
  return (
    <>
      <Section title="One wind" help="Direction and speed are those of the wind data, at their height and mast.">
        <WindControls />
        <PowerInWind />
      </Section>
      <OnMap>
        <Segmented
          label="On the map"
          options={[...WIND_QUANTITIES, ...RESOURCE_QUANTITIES]}
          value={shown}
          onChange={setShown}
        />
        {shown === "mean" || shown === "yield" ? (
          <ResourcePicture quantity={shown} />
        ) : (
          <WindPicture quantity={shown} />
        )}
      </OnMap>
    </>
  );
}

export default function FlowPanel() {
  const workspace = useWorkspace();
  const { evaluation, selection, select, openPanel } = workspace;
  if (!hasWind(workspace)) {
    return (
      <Empty
        icon={Wind}
        title="No wind to show yet"
        action={<Button onClick={() => openPanel("site")}>Set up the site</Button>}
      >
        The flow needs a wind climate, a turbine type, and a boundary or a terrain.
      </Empty>
    );
  }
  return (
    <>
      <WindOnMap />
      <BackgroundFlow />
      {evaluation && (
        <Section
          title="At each turbine"
          help="Mean speeds at the hub. Inflow is the steepest in any direction. RIX is the share of the land within 3.5 km that is steeper than 0.3."
        >
          <Warnings warnings={evaluation.warnings} />
          <div className="tight-table">
            <DataTable
              label="Terrain and wind by turbine"
              rows={evaluation.turbines}
              columns={COLUMNS}
              rowKey={(row) => row.id}
              selected={selection}
              onSelect={(row, extend) => select([row.id], extend)}
            />
          </div>
        </Section>
      )}
    </>
  );
}
