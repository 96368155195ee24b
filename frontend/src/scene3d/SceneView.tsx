import { Box } from "lucide-react";
import { useMemo, useState } from "react";
import type { Schemas } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { WindControls } from "../flow";
import { hasWind, useInWind, useRelief, useWindField } from "../flow/queries";
import { WAKE_SCALE } from "../flow/scales";
import { showWind } from "../flow/WindLayers";
import { zoneSwatches } from "../map";
import { ACCENT, Button, Checkbox, ColourBar, Empty, Failed, format, Loading, Swatches } from "../ui";
import { CameraButtons, useCamera } from "./camera";
import { blockOf } from "./land";
import type { SceneTurbine } from "./layers";
import { Orbit, type Pointed } from "./Orbit";
import { useSceneLayers } from "./useSceneLayers";
import "./scene.css";

function useSwitch(key: string, atFirst: boolean) {
  const [value, setValue] = useUrlState(key, atFirst ? "on" : "off");
  return { value: value === "on", onChange: (on: boolean) => setValue(on ? "on" : "off") };
}

function Tooltip({ at, turbine }: { at: Pointed; turbine: SceneTurbine }) {
  return (
    <div className="map-card scene-tooltip" role="tooltip" style={{ left: at.x, top: at.y }}>
      <strong>{turbine.id}</strong>
      <span>
        {format.power(turbine.power_kw)} at {format.speed(turbine.speed_ms)} ({format.speed(turbine.free_speed_ms)}{" "}
        free)
      </span>
      <span>
        Faces {format.degrees(turbine.facing_deg)}, hub at {format.length(turbine.elevation_m + turbine.hub_height_m)}
      </span>
    </div>
  );
}

interface DrawnProps {
  field: Schemas["WindField"];
  scene: Schemas["Scene"];
  relief: Schemas["Relief"] | undefined;
}

function Drawn({ field, scene, relief }: DrawnProps) {
  const { select, panel, zones } = useWorkspace();
  const { turbines } = scene;
  const [wakes, streamlines, speeds] = [useSwitch("tubes", true), useSwitch("lines", true), useSwitch("speeds", false)];
  const { x, y, widthM, depthM } = blockOf(field.speed_ms);
  const block = useMemo(() => ({ x, y, widthM, depthM }), [x, y, widthM, depthM]);
  const draped = useMemo(() => (speeds.value ? showWind(field, "speed") : undefined), [field, speeds.value]);
  const lines = streamlines.value ? field.streamlines : undefined;
  const layers = useSceneLayers({ block, relief, turbines, draped, streamlines: lines, wakes: wakes.value });
  const view = useCamera(block, turbines, relief?.elevation_m ?? undefined);
  const [pointed, setPointed] = useState<Pointed>();
  const hovered = turbines.find(({ id }) => id === pointed?.id);

  return (
    <div className="site-map scene" ref={view.measure}>
      {view.camera && (
        <Orbit
          label="The farm in 3D. Arrow keys move it, and with Shift they turn it."
          layers={layers}
          camera={view.camera}
          onCamera={view.setCamera}
          onHover={setPointed}
          onPick={(id, extend) => select(id === undefined ? [] : [id], extend)}
        />
      )}
      <div className="map-card wind-card scene-controls">
        {panel !== "flow" && <WindControls compact />}
        <Checkbox label="Wakes" {...wakes} />
        <Checkbox label="Streamlines" {...streamlines} />
        <Checkbox label="Speed on the ground" {...speeds} />
      </div>
      <CameraButtons view={view} />
      <p className="help scene-help">Drag to orbit, Shift-drag to move, scroll to zoom. Heights are to scale.</p>
      <div className="map-card legends">
        <div className="legend">
          <strong>Wind</strong>
          <Swatches
            items={[
              {
                label: `From ${format.degrees(scene.direction)} at ${format.speed(scene.speed)}`,
                colour: ACCENT,
                shape: "line",
              },
            ]}
          />
        </div>
        {wakes.value && (
          <div className="legend">
            <strong>Speed lost in a wake</strong>
            <ColourBar scale={WAKE_SCALE} format={(percent) => format.percent(percent, 0)} />
          </div>
        )}
        {draped && (
          <div className="legend">
            <strong>{draped.title}</strong>
            <ColourBar scale={draped.scale} format={draped.format} />
          </div>
        )}
        <div className="legend">
          <Swatches items={zoneSwatches(zones)} />
        </div>
      </div>
      {pointed && hovered && <Tooltip at={pointed} turbine={hovered} />}
    </div>
  );
}

function Fetched() {
  const [field, scene, relief] = [useWindField(), useInWind("/api/v1/scenarios/{scenario_id}/scene/"), useRelief()];
  const failed = [field, scene, relief].find((query) => query.error);
  if (field.data && scene.data && !relief.isFetching && !failed) {
    return <Drawn field={field.data} scene={scene.data} relief={relief.data} />;
  }
  return (
    <div className="scene scene-waiting">
      {failed ? <Failed error={failed.error} retry={failed.refetch} /> : <Loading>Building the scene…</Loading>}
    </div>
  );
}

export default function SceneView() {
  const workspace = useWorkspace();
  if (hasWind(workspace)) return <Fetched />;
  return (
    <div className="scene scene-waiting">
      <Empty
        icon={Box}
        title="Nothing to show in 3D yet"
        action={<Button onClick={() => workspace.openPanel("site")}>Set up the site</Button>}
      >
        The view needs a wind climate, a turbine type, and a boundary or a terrain.
      </Empty>
    </div>
  );
}
