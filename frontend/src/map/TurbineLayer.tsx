import * as L from "leaflet";
import { useCallback, useMemo, useState } from "react";
import { ACCENT, DANGER, INK, NEUTRAL } from "../ui";
import { plainText, useLeafletLayer, useMap, useMapEvent } from "./context";
import { type Draw, Drawing } from "./Drawing";
import type { Placement, Point } from "./placement";

export interface TurbineSymbol extends Point {
  id: string;
  /** Without one the symbol is hollow. */
  colour?: string;
  /** Lines of the tooltip, under the name. */
  note?: string | (() => string);
  fixed?: boolean;
  neighbour?: boolean;
  crossed?: boolean;
  selected?: boolean;
  /** It breaks a constraint. */
  flagged?: boolean;
}

const TURN = 2 * Math.PI;
const REACH_PX = 4;
const ROOM_FOR_NAMES_PX = 32;

/** The usual distance to the nearest turbine, from a sample of them. */
function usualGapM(turbines: readonly Point[]): number {
  const stride = Math.ceil(turbines.length / 15);
  const nearest = (a: Point) => Math.min(...turbines.map((b) => Math.hypot(a.x - b.x, a.y - b.y) || 1000));
  const gaps = turbines.filter((_, n) => n % stride === 0).map(nearest);
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? 1000;
}

export const pixelsPerMetre = (map: L.Map) =>
  100 / map.distance(map.containerPointToLatLng([0, 0]), map.containerPointToLatLng([100, 0]));
const radiusPx = (gapPx: number) => Math.min(8, Math.max(2.5, gapPx / 3.5));

/** The turbine under a point of the map's container. */
export function turbineAt<T extends Point>(map: L.Map, at: L.Point, turbines: readonly T[], toXy: Placement["toXy"]) {
  const { x, y } = toXy(map.containerPointToLatLng(at));
  const scale = pixelsPerMetre(map);
  let reachM = (radiusPx(usualGapM(turbines) * scale) + REACH_PX) / scale;
  let found: T | undefined;
  for (const turbine of turbines) {
    const distanceM = Math.hypot(turbine.x - x, turbine.y - y);
    if (distanceM <= reachM) [found, reachM] = [turbine, distanceM];
  }
  return found;
}

function drawSymbol(context: CanvasRenderingContext2D, turbine: TurbineSymbol, { x, y }: Point, radius: number) {
  const outline = (r: number, colour: string, width: number) => {
    context.beginPath();
    if (turbine.neighbour) context.rect(x - 0.85 * r, y - 0.85 * r, 1.7 * r, 1.7 * r);
    else context.arc(x, y, r, 0, TURN);
    context.strokeStyle = colour;
    context.lineWidth = width;
  };
  if (turbine.selected) {
    outline(radius + 3, "white", 6);
    context.stroke();
    outline(radius + 3.5, ACCENT, 2.5);
    context.stroke();
  }
  if (turbine.flagged) {
    outline(radius + (turbine.selected ? 7.5 : 4), DANGER, 2);
    context.setLineDash([4, 2]);
    context.stroke();
    context.setLineDash([]);
  }
  outline(radius, INK, radius > 4 ? 1.2 : 0.7);
  context.fillStyle = turbine.colour ?? (turbine.neighbour ? NEUTRAL : "rgb(255 255 255 / 70%)");
  context.fill();
  if (turbine.crossed) {
    for (const side of [-0.7, 0.7]) {
      context.moveTo(x - side * radius, y - 0.7 * radius);
      context.lineTo(x + side * radius, y + 0.7 * radius);
    }
  }
  context.stroke();
  if (turbine.fixed && !turbine.neighbour) {
    context.beginPath();
    context.arc(x, y, radius / 3, 0, TURN);
    context.fillStyle = INK;
    context.strokeStyle = "white";
    context.fill();
    context.stroke();
  }
}

interface TurbineLayerProps {
  turbines: readonly TurbineSymbol[];
  placement: Placement;
  /** No names and no tooltips. */
  quiet?: boolean;
  onClick?: (id: string) => void;
}

export function TurbineLayer({ turbines, placement: { toLatLng, toXy }, quiet, onClick }: TurbineLayerProps) {
  const map = useMap();
  const gapM = useMemo(() => usualGapM(turbines), [turbines]);
  const places = useMemo(() => turbines.map(toLatLng), [turbines, toLatLng]);
  const draw = useCallback<Draw>(
    (context, map) => {
      const gapPx = gapM * pixelsPerMetre(map);
      const radius = radiusPx(gapPx);
      // Leaflet's own container points are whole pixels, which makes a straight row look ragged.
      const corner = map.getPixelBounds().getTopLeft();
      const view = L.bounds([-20, -20], map.getSize().add([20, 20]));
      const shown = turbines
        .map((turbine, n) => ({ turbine, at: map.project(places[n]).subtract(corner) }))
        .filter(({ at }) => view.contains(at));
      if (!quiet && gapPx > ROOM_FOR_NAMES_PX) {
        Object.assign(context, { font: `10px "Inter Variable", sans-serif`, textAlign: "center", lineJoin: "round" });
        Object.assign(context, { fillStyle: INK, strokeStyle: "rgb(255 255 255 / 80%)", lineWidth: 3 });
        for (const { turbine, at } of shown) {
          const name = turbine.id.length > 10 ? `${turbine.id.slice(0, 9)}…` : turbine.id;
          context.strokeText(name, at.x, at.y + radius + 13);
          context.fillText(name, at.x, at.y + radius + 13);
        }
      }
      for (const { turbine, at } of shown) drawSymbol(context, turbine, at, radius);
    },
    [turbines, places, gapM, quiet],
  );

  const [hoveredId, setHoveredId] = useState<string>();
  const under = (event: L.LeafletMouseEvent) => turbineAt(map, event.containerPoint, turbines, toXy);
  useMapEvent("mousemove", (event) =>
    setHoveredId(quiet || event.originalEvent.buttons ? undefined : under(event)?.id),
  );
  useMapEvent("mouseout", () => setHoveredId(undefined));
  useMapEvent("click", (event) => {
    const clicked = onClick && under(event);
    if (clicked) onClick(clicked.id);
  });
  const hovered = turbines.find(({ id }) => id === hoveredId);
  useLeafletLayer(() => {
    if (!hovered) return null;
    const note = typeof hovered.note === "function" ? hovered.note() : hovered.note;
    const tooltip = L.tooltip({
      direction: "top",
      offset: [0, -10],
      permanent: true,
      opacity: 1,
      className: "turbine-tooltip",
    });
    return tooltip.setLatLng(toLatLng(hovered)).setContent(plainText(`${hovered.id}\n${note ?? ""}`.trim()));
  }, [hovered, toLatLng]);

  return <Drawing draw={draw} />;
}
