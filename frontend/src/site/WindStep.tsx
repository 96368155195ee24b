import { Crosshair, Keyboard } from "lucide-react";
import { useEffect, useState } from "react";
import { type Scenario, useGet } from "../api";
import { useWorkspace } from "../app";
import { OnMap, useMapEvent } from "../map";
import { Button, Failed, NumberField, OptionalNumberField, Segmented, WindRose } from "../ui";
import { StoredChoice } from "./StoredChoice";
import { TypedRose } from "./TypedRose";
import { ChooseFiles } from "./uploads/FileIntake";
import type { Facts } from "./uploads/types";
import { useSave } from "./useSave";

const PICKING = "mast";
const NORTHS = [
  { value: "geographic", label: "True north" },
  { value: "grid", label: "Grid north" },
] as const;

function useWind() {
  const { scenario, canEdit } = useWorkspace();
  const save = useSave();
  return { wind: scenario.wind, disabled: !canEdit, set: (wind: Scenario["wind"]) => save({ wind }) };
}

function MastPicker() {
  const { toXy, setTool } = useWorkspace();
  const { set } = useWind();
  useMapEvent("click", ({ latlng }) => {
    const { x, y } = toXy(latlng);
    setTool("select");
    void set({ x: Math.round(x), y: Math.round(y) });
  });
  useEffect(() => () => setTool("select"), [setTool]);
  return null;
}

function Mast() {
  const { tool, setTool } = useWorkspace();
  const { wind, disabled, set } = useWind();
  // A mast needs both coordinates, so the first waits here for the second.
  const [half, setHalf] = useState<{ x?: number | null; y?: number | null }>({});
  const shown = { x: half.x ?? wind.x ?? null, y: half.y ?? wind.y ?? null };
  async function move(change: typeof half) {
    const next = { ...shown, ...change };
    const cleared = Object.values(change).includes(null);
    setHalf(cleared ? {} : next);
    if (!cleared && (next.x === null || next.y === null)) return;
    await set(cleared ? { x: null, y: null } : next);
    setHalf({});
  }
  return (
    <>
      <div className="columns">
        <OptionalNumberField label="Mast x" unit="m" value={shown.x} onChange={(x) => move({ x })} {...{ disabled }} />
        <OptionalNumberField label="Mast y" unit="m" value={shown.y} onChange={(y) => move({ y })} {...{ disabled }} />
      </div>
      <div className="row">
        <Button
          icon={Crosshair}
          aria-pressed={tool === PICKING}
          {...{ disabled }}
          onClick={() => setTool(tool === PICKING ? "select" : PICKING)}
        >
          {tool === PICKING ? "Click the mast on the map" : "Pick the mast on the map"}
        </Button>
      </div>
      <OnMap>{tool === PICKING && <MastPicker />}</OnMap>
    </>
  );
}

/** A resource grid or a generalised climate has its own heights, and no mast. */
function WindSettings({ measured }: { measured: boolean }) {
  const { project } = useWorkspace();
  const { wind, disabled, set } = useWind();
  return (
    <>
      {measured && (
        <>
          <OptionalNumberField
            label="Height of the data"
            unit="m"
            min={1}
            max={1000}
            placeholder="Hub height"
            value={wind.height ?? null}
            onChange={(height) => set({ height })}
            {...{ disabled }}
          />
          <Mast />
        </>
      )}
      {project.crs && (
        <Segmented
          label="Directions are from"
          help="A vane is aligned with true north. WAsP and CFD results often use the map's grid."
          options={NORTHS}
          value={wind.north ?? "geographic"}
          onChange={(north) => set({ north })}
          {...{ disabled }}
        />
      )}
      <OptionalNumberField
        label="Shear exponent"
        min={-0.5}
        max={1}
        placeholder="Log law"
        help="Carries the wind to the hubs. Left empty, the log law does, from the roughness."
        value={wind.shear ?? null}
        onChange={(shear) => set({ shear })}
        {...{ disabled }}
      />
      <NumberField
        label="Turbulence intensity"
        unit="%"
        min={0.1}
        max={60}
        help="Ambient. Wakes recover faster in more of it: about 7% at sea, 10 to 15% on land."
        value={Number((100 * (wind.turbulence ?? 0.1)).toPrecision(6))}
        onChange={(percent) => set({ turbulence: percent / 100 })}
        {...{ disabled }}
      />
    </>
  );
}

function useClimates() {
  const { project, scenario } = useWorkspace();
  const climates = useGet("/api/v1/projects/{project_id}/climates/", { path: { project_id: project.id } });
  const chosen = climates.data?.find(({ id }) => id === scenario.climate);
  return { climates, chosen, measured: chosen !== undefined && !(chosen.facts as Facts).heights };
}

/** On terrain it matters where the wind was measured. */
export function useLacksMast(): boolean {
  const { terrain, flow, flow_model, wind } = useWorkspace().scenario;
  return useClimates().measured && wind.x == null && (flow !== null || (terrain !== null && flow_model === "linear"));
}

export function WindStep() {
  const { scenario, rose, canEdit } = useWorkspace();
  const save = useSave();
  const [typing, setTyping] = useState(false);
  const { climates, chosen, measured } = useClimates();
  return (
    <>
      <Failed error={climates.error} />
      <StoredChoice
        label="Wind data"
        kind="wind"
        none="None"
        rows={climates.data ?? []}
        value={scenario.climate}
        onChange={(climate) => save({ climate })}
      />
      {canEdit && (
        <div className="row">
          <ChooseFiles label="Add a wind file" />
          <Button icon={Keyboard} onClick={() => setTyping(true)}>
            Type a wind rose
          </Button>
        </div>
      )}
      {!chosen && (
        <p className="help">
          A mast or reanalysis series, .tab, .lib, .wrg, .rsf, zipped WAsP grids, or a table of sectors.
        </p>
      )}
      {chosen && <WindSettings key={chosen.id} measured={measured} />}
      {chosen && rose && <WindRose sectors={rose} size={190} />}
      {typing && <TypedRose onClose={() => setTyping(false)} />}
    </>
  );
}
