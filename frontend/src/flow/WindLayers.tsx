import { useMemo } from "react";
import type { Schemas } from "../api";
import { useUrlState } from "../app";
import { Legend, MapOverlay } from "../map";
import { format, INK, Segmented, Swatches } from "../ui";
import { ColouredGround, Ground } from "./Ground";
import { LayerState } from "./LayerState";
import { streamlinePainter } from "./painters";
import { useOfScenario, useWindField } from "./queries";
import { isDark, type Shown, showSpeed, showWakes, showYield } from "./scales";
import { WindControls } from "./WindControls";

export const WIND_QUANTITIES = [
  { value: "speed", label: "Speed" },
  { value: "wakes", label: "Wakes" },
] as const;
export const RESOURCE_QUANTITIES = [
  { value: "mean", label: "Mean speed" },
  { value: "yield", label: "Gross yield" },
] as const;

export type WindQuantity = (typeof WIND_QUANTITIES)[number]["value"];
export type ResourceQuantity = (typeof RESOURCE_QUANTITIES)[number]["value"];

export function showWind(field: Schemas["WindField"], quantity: WindQuantity): Shown {
  const height = format.length(field.height_m);
  return quantity === "speed"
    ? showSpeed(`Waked speed at ${height}`, field.speed_ms)
    : showWakes(`Speed lost at ${height}`, field.wake_loss_percent);
}

export function WindPicture({ quantity }: { quantity: WindQuantity }) {
  const query = useWindField();
  const { data } = query;
  const shown = useMemo(() => data && showWind(data, quantity), [data, quantity]);
  const colour = useMemo(() => (quantity === "speed" && shown && isDark(shown) ? "#ffffff" : INK), [quantity, shown]);
  const paint = useMemo(() => data && streamlinePainter(data.streamlines, colour), [data, colour]);
  if (!data || !shown || !paint) return <LayerState query={query} name="the wind" />;
  const label = `From ${format.degrees(data.direction)} at ${format.speed(data.speed)}`;
  return (
    <>
      <ColouredGround level={quantity === "speed" ? "wind" : "wakes"} shown={shown} />
      <Ground level="streamlines" paint={paint} />
      <Legend title="Streamlines">
        <Swatches items={[{ label, colour: INK, shape: "line" }]} />
      </Legend>
    </>
  );
}

export function ResourcePicture({ quantity }: { quantity: ResourceQuantity }) {
  const query = useOfScenario("/api/v1/scenarios/{scenario_id}/resource/");
  const { data } = query;
  const shown = useMemo(() => {
    if (!data) return undefined;
    return quantity === "mean"
      ? showSpeed(`Mean speed at ${format.length(data.height_m)}`, data.mean_speed_ms)
      : showYield(`Gross yield of one ${data.turbine_type}`, data.gross_aep_mwh);
  }, [data, quantity]);
  return shown ? <ColouredGround level="resource" shown={shown} /> : <LayerState query={query} name="the resource" />;
}

export function WindLayer() {
  const [quantity, setQuantity] = useUrlState<WindQuantity>("wind", "speed");
  return (
    <>
      <WindPicture quantity={quantity} />
      <MapOverlay at="top-right">
        <div className="map-card wind-card">
          <WindControls compact />
          <Segmented label="Wind layer" hideLabel options={WIND_QUANTITIES} value={quantity} onChange={setQuantity} />
        </div>
      </MapOverlay>
    </>
  );
}

export function ResourceLayer() {
  const [quantity, setQuantity] = useUrlState<ResourceQuantity>("resource", "mean");
  return (
    <>
      <ResourcePicture quantity={quantity} />
      <MapOverlay at="top-right">
        <div className="map-card wind-card">
          <Segmented
            label="Resource layer"
            hideLabel
            options={RESOURCE_QUANTITIES}
            value={quantity}
            onChange={setQuantity}
          />
        </div>
      </MapOverlay>
    </>
  );
}
