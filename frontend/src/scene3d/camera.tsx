import { Crosshair, Map as MapIcon, Maximize, Minus, Navigation2, Plus } from "lucide-react";
import { useCallback, useState } from "react";
import { useWorkspace } from "../app";
import { type GridLayer, sample } from "../flow/grid";
import { IconButton } from "../ui";
import type { Block } from "./land";
import type { SceneTurbine } from "./layers";
import type { Camera } from "./Orbit";

const OBLIQUE = { rotationX: 28, rotationOrbit: 24 };
const AIM_BELOW_SHARE = 0.05;
const CLOSE_DIAMETERS = 7;
const ZOOM_STEP = 0.6;

/** The viewpoint. It frames the whole site until the user moves it. */
export function useCamera(block: Block, turbines: readonly SceneTurbine[], elevation: GridLayer | undefined) {
  const [size, setSize] = useState<{ width: number; height: number }>();
  const [moved, setCamera] = useState<Camera>();
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const { width = 1, height = 1 } = size ?? {};
  const [sideM, groundM] = [Math.max(block.widthM, block.depthM), elevation ? sample(elevation, block) : 0];
  const siteZoom = Math.log2(Math.min(width, 1.8 * height) / sideM);
  const whole: Camera = {
    ...OBLIQUE,
    // The near half of the site looms larger, so the view aims a little low.
    target: [0, 0, groundM - AIM_BELOW_SHARE * sideM],
    zoom: siteZoom,
    minZoom: siteZoom - 2,
    maxZoom: 3,
    minRotationX: 1,
    maxRotationX: 90,
  };
  const camera = moved ?? whole;

  function lookAt({ x, y, elevation_m, hub_height_m, diameter_m }: SceneTurbine) {
    const zoom = Math.log2(height / (CLOSE_DIAMETERS * diameter_m));
    setCamera({ ...camera, target: [x - block.x, y - block.y, elevation_m + hub_height_m], zoom, rotationX: 14 });
  }

  function fromAbove() {
    const zoom = Math.log2(0.92 * Math.min(width / block.widthM, height / block.depthM));
    setCamera({ ...whole, target: [0, 0, groundM], zoom, rotationX: 90, rotationOrbit: 0 });
  }

  return { camera: size && camera, setCamera, measure, lookAt, fromAbove, turbines };
}

export function CameraButtons({ view }: { view: ReturnType<typeof useCamera> }) {
  const { camera, setCamera } = view;
  const { selection } = useWorkspace();
  const chosen = view.turbines.find(({ id }) => selection.has(id));
  if (!camera) return null;
  const zoomBy = (step: number) => {
    const zoom = Math.min(camera.maxZoom ?? Infinity, Math.max(camera.minZoom ?? -Infinity, camera.zoom + step));
    setCamera({ ...camera, zoom });
  };
  return (
    <div className="map-bottom-left">
      <div className="map-card map-buttons">
        <span className="north" role="img" aria-label="Grid north" title="Grid north">
          <Navigation2 size={14} fill="currentColor" style={{ rotate: `${-camera.rotationOrbit}deg` }} />N
        </span>
        <IconButton icon={Plus} label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => zoomBy(-ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Show the whole site" onClick={() => setCamera(undefined)} />
        <IconButton icon={MapIcon} label="Look from above" onClick={view.fromAbove} />
        <IconButton
          icon={Crosshair}
          label="Go to the selected turbine"
          disabled={!chosen}
          onClick={() => chosen && view.lookAt(chosen)}
        />
      </div>
    </div>
  );
}
