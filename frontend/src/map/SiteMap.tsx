import * as L from "leaflet";
import "leaflet/dist/leaflet.css";
import { Maximize, Minus, Navigation2, Plus } from "lucide-react";
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { useSession } from "../api/session";
import type { Project } from "../api/types";
import { IconButton } from "../ui";
import { MapContext, type MapHandle } from "./context";
import "./map.css";

const EMPTY_SITE_M = 3000;
const lastViews = new Map<string, { centre: L.LatLng; zoom: number }>();
/** Where each map was last fitted to its site. */
const fittedViews = new WeakMap<L.Map, { centre: L.LatLng; zoom: number }>();

function fitSite(map: L.Map, { bounds, frame }: Pick<Project, "bounds" | "frame">) {
  const site = L.latLng(
    bounds ? (bounds[1] + bounds[3]) / 2 : frame.lat,
    bounds ? (bounds[0] + bounds[2]) / 2 : frame.lon,
  );
  const shown = site.toBounds(bounds ? EMPTY_SITE_M / 3 : 2 * EMPTY_SITE_M);
  if (bounds) shown.extend([bounds[1], bounds[0]]).extend([bounds[3], bounds[2]]);
  const size = map.getSize();
  const margin = Math.min(45, size.y / 10);
  // Where there is room, the site keeps clear of the tools and the legend.
  const [left, right] = size.x > 640 ? [70, 200] : [55, margin];
  map.fitBounds(shown, { paddingTopLeft: [left, margin], paddingBottomRight: [right, margin], animate: false });
  fittedViews.set(map, { centre: map.getCenter(), zoom: map.getZoom() });
}

/** A map that the user has not moved keeps the whole site in view when a panel takes some of its width. */
function resize(map: L.Map, project: Project) {
  const [fitted, { x: width }] = [fittedViews.get(map), map.getSize()];
  const unmoved =
    fitted?.zoom === map.getZoom() && map.project(fitted.centre).distanceTo(map.project(map.getCenter())) < 3;
  map.invalidateSize({ animate: false });
  if (unmoved && map.getSize().x > 0 && map.getSize().x !== width) fitSite(map, project);
}

function addTiles(map: L.Map, url: string, attribution: string) {
  const credit = L.control.attribution({ prefix: false }).addTo(map);
  const tiles = L.tileLayer(url, { attribution, maxZoom: 20, maxNativeZoom: 18, referrerPolicy: "origin" }).addTo(map);
  return () => {
    tiles.remove();
    credit.remove();
  };
}

interface SiteMapProps {
  project: Project;
  label?: string;
  /** Maps with the same key open where the last of them was left. */
  viewKey?: string;
  hideTiles?: boolean;
  onReady?: (handle: MapHandle | null) => void;
  /** Layers and legends. */
  children?: ReactNode;
}

/** A map of a project that fills its parent, with base map, scale, north, zoom buttons and legend. */
export function SiteMap({ project, label = "Map", viewKey, hideTiles, onReady, children }: SiteMapProps) {
  const { tile_url, tile_attribution } = useSession();
  const container = useRef<HTMLElement>(null);
  const legends = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLDivElement>(null);
  const [handle, setHandle] = useState<MapHandle | null>(null);
  const newest = useRef({ project, onReady });
  newest.current = { project, onReady };

  useLayoutEffect(() => {
    if (!container.current || !legends.current || !overlay.current) return;
    const options = { zoomControl: false, attributionControl: false, boxZoom: false, preferCanvas: true };
    const map = L.map(container.current, {
      ...options,
      zoomSnap: 0.1,
      minZoom: 2,
      maxZoom: 20,
      wheelPxPerZoomLevel: 90,
    });
    map.createPane("ground").style.zIndex = "250";
    map.createPane("turbines").style.zIndex = "450";
    L.control.scale({ imperial: false, maxWidth: 130 }).addTo(map);
    const last = viewKey && lastViews.get(viewKey);
    if (last) map.setView(last.centre, last.zoom);
    else fitSite(map, newest.current.project);
    if (viewKey) map.on("moveend", () => lastViews.set(viewKey, { centre: map.getCenter(), zoom: map.getZoom() }));
    const observer = new ResizeObserver(() => resize(map, newest.current.project));
    observer.observe(container.current);
    const made = { map, legends: legends.current, overlay: overlay.current };
    setHandle(made);
    newest.current.onReady?.(made);
    return () => {
      observer.disconnect();
      newest.current.onReady?.(null);
      // The layers' own clean-ups, and a zoom that is still running, need the map a moment longer.
      setTimeout(() => map.remove(), 500);
    };
  }, [viewKey]);

  const { bounds, frame } = project;
  const wasEmpty = useRef(!bounds);
  useEffect(() => {
    if (!handle) return;
    // An upload or a new place can put the site out of view.
    const site = bounds
      ? L.latLngBounds([bounds[1], bounds[0]], [bounds[3], bounds[2]])
      : L.latLng(frame.lat, frame.lon).toBounds(1);
    const firstData = wasEmpty.current && bounds;
    wasEmpty.current = !bounds;
    if (!handle.map.getBounds()[firstData ? "contains" : "intersects"](site)) fitSite(handle.map, { bounds, frame });
  }, [handle, bounds, frame]);

  const tiled = Boolean(tile_url) && frame.georeferenced && !hideTiles;
  useEffect(() => {
    if (handle && tiled) return addTiles(handle.map, tile_url, tile_attribution);
  }, [handle, tiled, tile_url, tile_attribution]);

  return (
    <div className="site-map">
      <section ref={container} className="map-surface" aria-label={label} />
      <div ref={overlay} className="map-overlay">
        <div className="map-top-left" />
        <div className="map-top" />
        <div className="map-top-right" />
        <div className="map-bottom" />
      </div>
      <div className="map-bottom-left">
        <div className="map-card map-buttons">
          <span
            className="north"
            role="img"
            aria-label="North is up"
            title={frame.georeferenced ? "Geographic north" : "Grid north"}
          >
            <Navigation2 size={14} fill="currentColor" />N
          </span>
          <IconButton icon={Plus} label="Zoom in" onClick={() => handle?.map.zoomIn()} />
          <IconButton icon={Minus} label="Zoom out" onClick={() => handle?.map.zoomOut()} />
          <IconButton
            icon={Maximize}
            label="Show the whole site"
            onClick={() => handle && fitSite(handle.map, project)}
          />
        </div>
      </div>
      <details className="map-card legends" open>
        <summary>Legend</summary>
        <div ref={legends} className="legend-entries" />
      </details>
      {handle && <MapContext value={handle}>{children}</MapContext>}
    </div>
  );
}

/** Makes maps pan and zoom together, until the returned function is called. */
export function linkMaps(maps: readonly L.Map[]): () => void {
  let following = false;
  function follow({ target }: L.LeafletEvent) {
    if (following) return;
    following = true;
    for (const map of maps) if (map !== target) map.setView(target.getCenter(), target.getZoom(), { animate: false });
    following = false;
  }
  for (const map of maps) map.on("move", follow);
  maps[0]?.fire("move");
  return () => {
    for (const map of maps) map.off("move", follow);
  };
}
