import * as L from "leaflet";
import "@geoman-io/leaflet-geoman-free";
import "@geoman-io/leaflet-geoman-free/dist/leaflet-geoman.css";
import { useEffect, useMemo, useState } from "react";
import type { Zone } from "../api";
import { useWorkspace } from "../app";
import { useMap, ZONE_STYLES, zoneShape } from "../map";
import { Segmented } from "../ui";
import { ToolHint } from "./Toolbar";
import { zoneEdits } from "./zoneEdits";

type Shape = "Polygon" | "Circle" | "Line";

const LINE_SETBACK_M = 100;
const MOST_HANDLES = 150;
const HINTS: Record<Shape, string> = {
  Polygon: "Click each corner, then the first again.",
  Circle: "Click the centre, then the edge.",
  Line: `Click along it, and the last point twice. It gets a setback of ${LINE_SETBACK_M} m.`,
};

// Geoman is loaded on first use, after the map was made, and has no business with other features' layers.
const geoman = (
  globalThis as unknown as { L: { PM: { setOptIn(on: boolean): void; Map: new (map: L.Map) => L.Map["pm"] } } }
).L.PM;
geoman.setOptIn(true);

function useGeoman() {
  const map = useMap();
  const { project, undoStack } = useWorkspace();
  map.pm ??= new geoman.Map(map);
  return { map, edits: useMemo(() => zoneEdits(project.id, undoStack), [project.id, undoStack]) };
}

function outlineOf(layer: L.Layer) {
  const geometry = (layer as L.Polygon).toGeoJSON(false).geometry as unknown as Zone["geometry"];
  return layer instanceof L.Circle ? { geometry, radius_m: Math.round(layer.getRadius()) } : { geometry };
}

function Draw({ role }: { role: Zone["role"] }) {
  const { map, edits } = useGeoman();
  const { setTool } = useWorkspace();
  const [shape, setShape] = useState<Shape>("Polygon");

  useEffect(() => {
    const style = ZONE_STYLES[role];
    const created: L.PM.CreateEventHandler = ({ layer }) => {
      setTool("select");
      void edits
        .add({ role, ...outlineOf(layer), setback_m: shape === "Line" ? LINE_SETBACK_M : 0 })
        .then(() => layer.remove());
    };
    map.on("pm:create", created);
    const lines = { pathOptions: style, templineStyle: style, hintlineStyle: { ...style, dashArray: "4 4" } };
    map.pm.enableDraw(shape, { ...lines, tooltips: false, snappable: false, allowSelfIntersection: shape === "Line" });
    return () => {
      map.off("pm:create", created);
      map.pm.disableDraw();
    };
  }, [map, edits, role, shape, setTool]);

  const shapes: Shape[] = role === "boundary" ? ["Polygon", "Circle"] : ["Polygon", "Circle", "Line"];
  return (
    <ToolHint>
      <Segmented
        label="Shape"
        hideLabel
        options={shapes.map((value) => ({ value, label: value }))}
        value={shape}
        onChange={setShape}
      />
      {HINTS[shape]}
    </ToolHint>
  );
}

function Reshape() {
  const { map, edits } = useGeoman();
  const { zones } = useWorkspace();

  useEffect(() => {
    const shapes = zones.map((zone) => {
      const shape = zoneShape(zone, { pmIgnore: false, interactive: true }).addTo(map);
      const [layer] = shape.getLayers();
      // A set of points or mixed shapes has no single outline to reshape.
      if (!(layer instanceof L.Path)) return { shape };
      const { pm } = layer as L.Polygon;
      pm.enable({
        snappable: false,
        allowSelfIntersection: !(layer instanceof L.Polygon),
        limitMarkersToCount: MOST_HANDLES,
        removeLayerBelowMinVertexCount: false,
      });
      layer.on("pm:edit", () => edits.change(zone, outlineOf(layer)));
      return { shape, layer, pm };
    });
    return () => {
      for (const { shape, layer, pm } of shapes) {
        layer?.off("pm:edit");
        pm?.disable();
        shape.remove();
      }
    };
  }, [map, edits, zones]);

  return <ToolHint>Drag a corner, or a midpoint to add one. Right-click a corner to remove it.</ToolHint>;
}

export default function ZoneDrawing() {
  const { tool } = useWorkspace();
  return tool === "boundary" || tool === "exclusion" ? <Draw role={tool} /> : <Reshape />;
}
