import type * as L from "leaflet";
import { createContext, type DependencyList, type ReactNode, useContext, useEffect, useRef } from "react";
import { createPortal } from "react-dom";

export interface MapHandle {
  map: L.Map;
  legends: HTMLElement;
  overlay: HTMLElement;
}

export const MapContext = createContext<MapHandle | null>(null);

function useHandle(): MapHandle {
  const handle = useContext(MapContext);
  if (!handle) throw new Error("This belongs inside a SiteMap or an OnMap.");
  return handle;
}

export const useMap = (): L.Map => useHandle().map;

/** Lets a panel draw on the workspace's map. Renders nothing while another view has the map's place. */
export function OnMap({ children }: { children: ReactNode }) {
  return useContext(MapContext) ? children : null;
}

/** Keeps a Leaflet layer on the map, made anew when `dependencies` change. Rasters go in the pane "ground". */
export function useLeafletLayer(make: () => L.Layer | null | undefined, dependencies: DependencyList) {
  const map = useMap();
  // biome-ignore lint/correctness/useExhaustiveDependencies: they are checked where this hook is called
  useEffect(() => {
    const layer = make()?.addTo(map);
    return () => void layer?.remove();
  }, [map, ...dependencies]);
}

export function useMapEvent(type: "click" | "mousemove" | "mouseout", handler: (event: L.LeafletMouseEvent) => void) {
  const map = useMap();
  const newest = useRef(handler);
  newest.current = handler;
  useEffect(() => {
    const listener = (event: L.LeafletMouseEvent) => newest.current(event);
    if (type === "click") {
      map.on(type, listener);
      return () => void map.off(type, listener);
    }
    // Over a canvas layer Leaflet drops some moves, and says nothing when the pointer leaves.
    const listening = new AbortController();
    function relay(originalEvent: MouseEvent) {
      const containerPoint = map.mouseEventToContainerPoint(originalEvent);
      listener({
        originalEvent,
        containerPoint,
        latlng: map.containerPointToLatLng(containerPoint),
      } as L.LeafletMouseEvent);
    }
    map.getContainer().addEventListener(type === "mouseout" ? "mouseleave" : type, relay, listening);
    return () => listening.abort();
  }, [map, type]);
}

/** Leaflet reads a string as HTML: give its tooltips this instead, so that names stay text. */
export function plainText(text: string): HTMLElement {
  return Object.assign(document.createElement("span"), { textContent: text, className: "plain-text" });
}

/** An entry of the map's legend: a `ColourBar` or `Swatches`. */
export function Legend({ title, children }: { title: string; children: ReactNode }) {
  const entry = (
    // By initial, so that the order does not depend on which layer loaded first.
    <div className="legend" style={{ order: title.charCodeAt(0) }}>
      <strong>{title}</strong>
      {children}
    </div>
  );
  return createPortal(entry, useHandle().legends);
}

/** Floats its children over the map: in one of four places, stacked with whatever else is there. */
export function MapOverlay({ at, children }: { at: "top-left" | "top" | "top-right" | "bottom"; children: ReactNode }) {
  return createPortal(children, useHandle().overlay.querySelector(`.map-${at}`) as HTMLElement);
}
