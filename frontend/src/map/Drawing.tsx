import * as L from "leaflet";
import { useEffect, useLayoutEffect, useRef } from "react";
import { useMap } from "./context";

/** Draws in pixels of the map's container: see `map.latLngToContainerPoint`. */
export type Draw = (context: CanvasRenderingContext2D, map: L.Map) => void;

/** A canvas the size of the view, drawn again on every pan. It stays smooth where a layer an item would not. */
export function Drawing({ draw, pane = "turbines" }: { draw: Draw; pane?: string }) {
  const map = useMap();
  const newest = useRef(draw);
  const repaint = useRef<() => void>(null);

  useEffect(() => {
    const canvas = L.DomUtil.create("canvas", "map-drawing leaflet-zoom-animated", map.getPane(pane));
    let corner = map.getCenter();
    let drawnZoom = map.getZoom();
    let zooming = false;
    let frame = 0;

    function paint() {
      frame = 0;
      const context = canvas.getContext("2d");
      if (!context || zooming) return;
      const size = map.getSize();
      const pixels = size.multiplyBy(devicePixelRatio).round();
      if (canvas.width !== pixels.x || canvas.height !== pixels.y) {
        Object.assign(canvas, { width: pixels.x, height: pixels.y });
        Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
      }
      L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
      corner = map.containerPointToLatLng([0, 0]);
      drawnZoom = map.getZoom();
      context.clearRect(0, 0, pixels.x, pixels.y);
      context.save();
      context.scale(devicePixelRatio, devicePixelRatio);
      newest.current(context, map);
      context.restore();
    }

    function schedule() {
      frame ||= requestAnimationFrame(paint);
    }

    function stretch({ center, zoom }: L.ZoomAnimEvent) {
      zooming = true;
      const fromCentre = map.project(corner, zoom).subtract(map.project(center, zoom));
      const offset = map.containerPointToLayerPoint(fromCentre.add(map.getSize().divideBy(2)));
      L.DomUtil.setTransform(canvas, offset, map.getZoomScale(zoom, drawnZoom));
    }

    function settle() {
      zooming = false;
      paint();
    }

    const events = { move: schedule, resize: schedule, zoomanim: stretch, zoomend: settle, viewreset: settle };
    map.on(events);
    repaint.current = schedule;
    schedule();
    return () => {
      map.off(events);
      cancelAnimationFrame(frame);
      canvas.remove();
    };
  }, [map, pane]);

  useLayoutEffect(() => {
    newest.current = draw;
    repaint.current?.();
  }, [draw]);

  return null;
}
