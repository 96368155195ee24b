import * as L from "leaflet";
import type { Zone } from "../api/types";
import { ACCENT, DANGER, type Swatch, Swatches } from "../ui";
import { Legend, useLeafletLayer } from "./context";

export const ZONE_STYLES = {
  boundary: { color: ACCENT, weight: 2, fillOpacity: 0.04 },
  exclusion: { color: DANGER, weight: 1.5, fillOpacity: 0.2, dashArray: "5 3" },
} satisfies Record<Zone["role"], L.PathOptions>;

export function zoneShape(zone: Zone, options: L.PathOptions = {}): L.GeoJSON {
  const style = { ...ZONE_STYLES[zone.role], interactive: false, ...options };
  return L.geoJSON(zone.geometry as unknown as GeoJSON.Geometry, {
    ...style,
    style,
    pointToLayer: (_, place) =>
      zone.radius_m > 0
        ? L.circle(place, { ...style, radius: zone.radius_m })
        : L.circleMarker(place, { ...style, radius: 4 }),
  });
}

export function zoneSwatches(zones: readonly Zone[]): Swatch[] {
  const has = (role: Zone["role"]) => zones.some((zone) => zone.role === role);
  const items: Swatch[] = [];
  if (has("boundary")) items.push({ label: "Boundary", colour: ACCENT, shape: "line" });
  if (has("exclusion")) items.push({ label: "Exclusion", colour: DANGER, shape: "area" });
  return items;
}

export function ZoneLayer({ zones, legend = true }: { zones: readonly Zone[]; legend?: boolean }) {
  useLeafletLayer(() => L.layerGroup(zones.map((zone) => zoneShape(zone))), [zones]);
  const items = zoneSwatches(zones);
  if (!legend || !items.length) return null;
  return (
    <Legend title="Zones">
      <Swatches {...{ items }} />
    </Legend>
  );
}
