import { useCallback, useState } from "react";
import { useWorkspace } from "../app";
import { format, MUTED } from "../ui";
import { MapOverlay, useMapEvent } from "./context";
import { type Draw, Drawing } from "./Drawing";
import type { Point } from "./placement";

const LINES_ACROSS = 5;
/** Beyond this the page's fit of the projection is too rough to draw. */
const REACH_M = 150_000;

function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

/** Lines of the project's x and y, and the coordinates under the pointer. */
export default function CoordinateGrid() {
  const { project, toLatLng, toXy } = useWorkspace();
  const { frame } = project;
  const near = useCallback(({ x, y }: Point) => Math.hypot(x - frame.x, y - frame.y) < REACH_M, [frame]);
  const [pointer, setPointer] = useState<Point>();
  useMapEvent("mousemove", ({ latlng }) => setPointer(toXy(latlng)));
  useMapEvent("mouseout", () => setPointer(undefined));

  const draw = useCallback<Draw>(
    (context, map) => {
      const view = map.getBounds();
      const corners = [view.getSouthWest(), view.getSouthEast(), view.getNorthEast(), view.getNorthWest()].map(toXy);
      if (!corners.every(near)) return;
      const range = (axis: keyof Point) => [
        Math.min(...corners.map((c) => c[axis])),
        Math.max(...corners.map((c) => c[axis])),
      ];
      const [[west, east], [south, north]] = [range("x"), range("y")];
      const stepM = roundStep((east - west) / (2 * LINES_ACROSS));
      const ticks = (from: number, to: number) =>
        Array.from({ length: Math.ceil((to - from) / stepM) }, (_, n) => (Math.ceil(from / stepM) + n) * stepM);
      function line(from: Point, to: Point) {
        const [a, b] = [from, to].map((point) => map.latLngToContainerPoint(toLatLng(point)));
        context.beginPath();
        context.moveTo(a.x, a.y);
        context.lineTo(b.x, b.y);
        context.stroke();
        return { a, b };
      }
      Object.assign(context, {
        strokeStyle: "rgb(27 42 51 / 9%)",
        fillStyle: MUTED,
        font: `9px "Inter Variable", sans-serif`,
      });
      for (const x of ticks(west, east)) {
        const { a, b } = line({ x, y: north }, { x, y: south });
        context.fillText(format.number(x), a.x - (a.y * (b.x - a.x)) / (b.y - a.y) + 3, 10);
      }
      context.textAlign = "right";
      const right = map.getSize().x;
      for (const y of ticks(south, north)) {
        const { a, b } = line({ x: west, y }, { x: east, y });
        context.fillText(format.number(y), right - 3, a.y + ((right - a.x) * (b.y - a.y)) / (b.x - a.x) - 3);
      }
    },
    [toLatLng, toXy, near],
  );

  return (
    <>
      <Drawing draw={draw} pane="overlayPane" />
      <MapOverlay at="bottom">
        {project.crs ?? "Local metres"}
        {pointer && near(pointer) && ` · x ${format.quantity(pointer.x, "m")} · y ${format.quantity(pointer.y, "m")}`}
      </MapOverlay>
    </>
  );
}
