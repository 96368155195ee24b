import * as L from "leaflet";
import { useMemo } from "react";
import { useSession } from "../api";
import { useLayerSwitches, useWorkspace } from "../app";
import { Legend, useLeafletLayer } from "../map";
import { CATEGORIES, format, Swatches } from "../ui";
import { ColouredGround, Ground } from "./Ground";
import { LayerState } from "./LayerState";
import { CONTOUR_COLOUR, contourPainter, shadePainter } from "./painters";
import { useContours, useOfScenario, useRelief } from "./queries";
import { elevationScale } from "./scales";

const BUILDABLE_COLOUR = CATEGORIES[2];

export function ReliefLayer() {
  const query = useRelief();
  const { elevation_m: grid, shade } = query.data ?? {};
  const { georeferenced } = useWorkspace().project.frame;
  const switches = useLayerSwitches();
  const overTiles = Boolean(useSession().tile_url) && georeferenced && switches.isShown({ id: "base" });
  const shown = useMemo(() => {
    const opacity = () => (overTiles ? 0.55 : 1);
    const metres = (value: number) => format.quantity(value, "m");
    return grid && { title: "Elevation", grid, scale: elevationScale(grid), opacity, format: metres };
  }, [grid, overTiles]);
  const paint = useMemo(() => shade && shadePainter(shade), [shade]);
  return (
    <>
      <LayerState query={query} name="the relief" />
      {shown && <ColouredGround level="tint" shown={shown} fade={false} />}
      {paint && <Ground level="shade" paint={paint} />}
    </>
  );
}

export function ContourLayer() {
  const query = useContours();
  const { data } = query;
  const paint = useMemo(() => data && contourPainter(data, true), [data]);
  if (!paint || !data?.contours.length) return <LayerState query={{ ...query, isLoading: false }} name="contours" />;
  return (
    <>
      <Ground level="contours" paint={paint} />
      <Legend title="Contours">
        <Swatches
          items={[{ label: `Every ${format.length(data.interval_m)}`, colour: CONTOUR_COLOUR, shape: "line" }]}
        />
      </Legend>
    </>
  );
}

export function BuildableLayer() {
  const query = useOfScenario("/api/v1/scenarios/{scenario_id}/buildable-area/");
  const { data } = query;
  useLeafletLayer(() => {
    const style = { color: BUILDABLE_COLOUR, weight: 1, fillOpacity: 0.35, interactive: false };
    return data && L.geoJSON(data.geometry as unknown as GeoJSON.Geometry, { ...style, style });
  }, [data]);
  if (!data) return <LayerState query={query} name="the buildable area" />;
  return (
    <Legend title="Buildable area">
      <Swatches
        items={[{ label: format.quantity(data.area_km2, "km²", 2), colour: BUILDABLE_COLOUR, shape: "area" }]}
      />
    </Legend>
  );
}
