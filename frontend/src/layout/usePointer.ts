import * as L from "leaflet";
import { useEffect, useRef, useState } from "react";
import type { Turbine } from "../api";
import { type Move, useWorkspace } from "../app";
import { type Point, turbineAt, useMap } from "../map";
import { ACCENT } from "../ui";
import { named, selectionActions } from "./actions";
import { bearingDeg, centreOf, rounded, turned } from "./geometry";

const DRAG_FROM_PX = 3;
export const ROTATE_HANDLE = "rotate-handle";

interface Gesture {
  drag?: (to: Point, event: PointerEvent) => void;
  drop?: () => void;
  click?: () => void;
  end?: () => void;
}

/** Selecting, moving and rotating turbines by pointer. Gives the positions of a drag that is under way. */
export function usePointer(): readonly Move[] | undefined {
  const map = useMap();
  const current = useWorkspace();
  const workspace = useRef(current);
  workspace.current = current;
  const [moves, setMoves] = useState<Move[]>();

  useEffect(() => {
    const container = map.getContainer();
    const pointOf = (event: PointerEvent) => workspace.current.toXy(map.mouseEventToLatLng(event));
    const turbineUnder = (event: PointerEvent) =>
      turbineAt(
        map,
        map.mouseEventToContainerPoint(event),
        workspace.current.scenario.turbines,
        workspace.current.toXy,
      );
    let abandon: (() => void) | undefined;

    function moving(verb: string, turbines: Turbine[], place: (turbine: Turbine, to: Point) => Point): Gesture {
      const { editor, previewMoves } = workspace.current;
      let places: Point[] = turbines;
      return {
        drag(to) {
          places = turbines.map((turbine) => rounded(place(turbine, to)));
          const moved = turbines.map(({ id }, n) => ({ id, ...places[n] }));
          setMoves(moved);
          previewMoves(moved);
        },
        drop: () => editor.update(`${verb} ${named(turbines)}`, turbines, (_, n) => places[n]),
        end() {
          setMoves(undefined);
          previewMoves(null);
        },
      };
    }

    function boxSelecting(start: PointerEvent): Gesture {
      const corner = map.mouseEventToLatLng(start);
      const box = L.rectangle(L.latLngBounds(corner, corner), { color: ACCENT, weight: 1, interactive: false }).addTo(
        map,
      );
      return {
        drag: (_, event) => box.setBounds(L.latLngBounds(corner, map.mouseEventToLatLng(event))),
        drop() {
          const { scenario, toLatLng, selection, select } = workspace.current;
          const inside = scenario.turbines.filter((turbine) => box.getBounds().contains(toLatLng(turbine)));
          select([...selection, ...inside.map(({ id }) => id)]);
        },
        end: () => box.remove(),
      };
    }

    function gestureFor(event: PointerEvent): Gesture | undefined {
      const { canEdit, selection, select } = workspace.current;
      const { selected } = selectionActions(workspace.current);
      const from = pointOf(event);
      const marker = (event.target as Element).closest(".leaflet-marker-icon, .leaflet-control");
      if (marker?.classList.contains(ROTATE_HANDLE)) {
        const centre = centreOf(selected);
        return moving("Rotate", selected, (turbine, to) =>
          turned(turbine, centre, bearingDeg(centre, to) - bearingDeg(centre, from)),
        );
      }
      if (marker) return;
      const turbine = turbineUnder(event);
      if (!turbine) return event.shiftKey ? boxSelecting(event) : { click: () => select([]) };
      if (event.shiftKey || event.ctrlKey || event.metaKey) return { click: () => select([turbine.id], true) };
      const click = () => select([turbine.id]);
      if (!canEdit) return { click };
      if (!selection.has(turbine.id)) click();
      const dragged = selection.has(turbine.id) ? selected : [turbine];
      return { click, ...moving("Move", dragged, ({ x, y }, to) => ({ x: x + to.x - from.x, y: y + to.y - from.y })) };
    }

    function onDown(start: PointerEvent) {
      abandon?.();
      const gesture = start.button === 0 && start.isPrimary && workspace.current.tool === "select" && gestureFor(start);
      if (!gesture) return;
      if (gesture.drag) map.dragging.disable();
      const listening = new AbortController();
      let dragged = false;
      const finish = () => {
        abandon = undefined;
        listening.abort();
        map.dragging.enable();
        gesture.end?.();
      };
      const onMove = (event: PointerEvent) => {
        dragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > DRAG_FROM_PX;
        if (dragged) gesture.drag?.(pointOf(event), event);
      };
      const onUp = () => {
        (dragged ? gesture.drop : gesture.click)?.();
        finish();
      };
      abandon = finish;
      window.addEventListener("pointermove", onMove, listening);
      window.addEventListener("pointerup", onUp, listening);
      window.addEventListener("pointercancel", finish, listening);
      window.addEventListener("keydown", ({ key }) => key === "Escape" && finish(), {
        capture: true,
        signal: listening.signal,
      });
    }

    function showCursor(event: PointerEvent) {
      const { tool, canEdit } = workspace.current;
      if (tool !== "select" || event.buttons) return;
      container.style.cursor = turbineUnder(event) ? (canEdit ? "move" : "pointer") : "";
    }

    const listening = new AbortController();
    container.addEventListener("pointerdown", onDown, listening);
    container.addEventListener("pointermove", showCursor, listening);
    return () => {
      listening.abort();
      abandon?.();
    };
  }, [map]);

  useEffect(() => {
    map.getContainer().style.cursor = current.tool === "select" ? "" : "crosshair";
  }, [map, current.tool]);

  return moves;
}
