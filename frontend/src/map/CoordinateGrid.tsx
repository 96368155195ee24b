import { useCallback, useEffect, useState } from "react";
import { useWorkspace } from "../app";
import { format, INK } from "../ui";
import { MapOverlay, useMap, useMapEvent } from "./context";
import { type Draw, Drawing } from "./Drawing";
import type { Point } from "./placement";

const LINES_ACROSS = 5;
const LABEL_PX = 9;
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

  const map = useMap();
  const [cards, setCards] = useState<Element[]>([]);
  useEffect(() => {
    const whole = map.getContainer().parentElement;
    if (!whole) return;
    const observer = new ResizeObserver(() => setCards([...whole.querySelectorAll(".map-card")]));
    for (const holder of whole.querySelectorAll(".map-overlay > :not(.map-bottom), .legends")) observer.observe(holder);
    return () => observer.disconnect();
  }, [map]);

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
      // A label that a card would partly hide reads as another number, so it is left out.
      const mapBox = map.getContainer().getBoundingClientRect();
      const boxes = cards.map((card) => card.getBoundingClientRect());
      function label(metres: number, x: number, y: number) {
        const text = format.number(metres);
        const { width } = context.measureText(text);
        const left = mapBox.x + (context.textAlign === "right" ? x - width : x);
        const foot = mapBox.y + y;
        const hides = (card: DOMRect) =>
          card.left < left + width && card.right > left && card.top < foot && card.bottom > foot - LABEL_PX;
        if (left + width > mapBox.right || y < LABEL_PX || boxes.some(hides)) return;
        context.save();
        Object.assign(context, { strokeStyle: "rgb(255 255 255 / 75%)", lineWidth: 2.5, lineJoin: "round" });
        context.strokeText(text, x, y);
        context.fillText(text, x, y);
        context.restore();
      }
      Object.assign(context, {
        strokeStyle: "rgb(27 42 51 / 9%)",
        fillStyle: INK,
        font: `${LABEL_PX}px "Inter Variable", sans-serif`,
      });
      for (const x of ticks(west, east)) {
        const { a, b } = line({ x, y: north }, { x, y: south });
        label(x, a.x - (a.y * (b.x - a.x)) / (b.y - a.y) + 3, LABEL_PX);
      }
      context.textAlign = "right";
      const right = map.getSize().x;
      for (const y of ticks(south, north)) {
        const { a, b } = line({ x: west, y }, { x: east, y });
        label(y, right - 3, a.y + ((right - a.x) * (b.y - a.y)) / (b.x - a.x) - 3);
      }
    },
    [toLatLng, toXy, near, cards],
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
