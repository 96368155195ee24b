import { Crosshair } from "lucide-react";
import { useEffect, useMemo, useState } from "react";
import { useComputed, useSession } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { Legend, OnMap, type Point, TurbineLayer, useMapEvent } from "../map";
import { Button, Checkbox, Empty, Failed, Form, format, INK, NumberField, Slider, Swatches } from "../ui";
import { typeOf } from "./actions";
import { gridPoints, isInside } from "./geometry";
import { ToolHint, TypeChoice } from "./Toolbar";

const PICKING = "grid-centre";
const MOST_IN_LINE = 100;

function CentrePicker({ onPick }: { onPick: (centre: Point) => void }) {
  const { toXy } = useWorkspace();
  useMapEvent("click", ({ latlng }) => onPick(toXy(latlng)));
  return <ToolHint>Click to place the grid's centre.</ToolHint>;
}

function useBuildableRings(enabled: boolean) {
  const { scenario } = useWorkspace();
  const params = { path: { scenario_id: scenario.id } };
  const { data, error } = useComputed("/api/v1/scenarios/{scenario_id}/buildable-area/", params, scenario.fingerprint, {
    enabled,
  });
  const rings = useMemo(() => {
    const geometry = data?.geometry as GeoJSON.Polygon | GeoJSON.MultiPolygon | undefined;
    return geometry?.type === "Polygon" ? geometry.coordinates : (geometry?.coordinates.flat() ?? []);
  }, [data]);
  return { rings, error: enabled && error };
}

export function GridTab() {
  const workspace = useWorkspace();
  const { project, scenario, zones, editor, canEdit, select, tool, setTool, toLatLng, toXy, directionDeg } = workspace;
  const { limits } = useSession();
  const [, setTab] = useUrlState("layout", "turbines");
  const [grid, setGrid] = useState({
    rows: 3,
    perRow: 5,
    inRowD: 4,
    betweenRowsD: 7,
    bearingDeg: (directionDeg + 90) % 180,
  });
  const [staggered, setStaggered] = useState(false);
  const [clipWanted, setClipWanted] = useState(true);
  const [typeName, setTypeName] = useState("");
  const [centre, setCentre] = useState(() => {
    const { bounds, frame } = project;
    return bounds ? toXy({ lng: (bounds[0] + bounds[2]) / 2, lat: (bounds[1] + bounds[3]) / 2 }) : frame;
  });
  const bounded = zones.some(({ role }) => role === "boundary");
  const clipped = bounded && clipWanted;
  const { rings, error } = useBuildableRings(clipped);
  const type = typeOf(scenario, typeName);
  const diameterM = type?.diameter_m ?? 0;
  useEffect(() => () => setTool("select"), [setTool]);

  const points = useMemo(() => {
    const all = gridPoints({
      ...grid,
      centre,
      staggered,
      inRowM: grid.inRowD * diameterM,
      betweenRowsM: grid.betweenRowsD * diameterM,
    });
    return clipped ? all.filter((point) => isInside([toLatLng(point).lng, toLatLng(point).lat], rings)) : all;
  }, [grid, centre, staggered, diameterM, clipped, rings, toLatLng]);
  const preview = useMemo(() => points.map((point, n) => ({ ...point, id: String(n) })), [points]);
  if (!type) return <Empty title="No turbine type yet">Choose one in the Site panel first.</Empty>;

  const bind = (key: keyof typeof grid) => ({
    value: grid[key],
    onChange: (value: number) => setGrid({ ...grid, [key]: value }),
  });
  const spare = limits.turbines - scenario.turbines.length;
  const action = `Add ${format.count(points.length, "turbine")}`;

  async function add() {
    if (points.length > spare)
      throw new Error(
        `A scenario may have ${format.number(limits.turbines)} turbines, so there is room for ${format.number(spare)} more.`,
      );
    select(
      await editor.add(
        action,
        points.map((point) => ({ ...point, type: type?.name ?? "" })),
      ),
    );
    setTab("turbines");
  }

  // Not a form: Enter in a field redraws the preview, and must not add the turbines.
  return (
    <>
      <div className="columns">
        <NumberField label="Rows" integer min={1} max={MOST_IN_LINE} {...bind("rows")} />
        <NumberField label="Turbines in a row" integer min={1} max={MOST_IN_LINE} {...bind("perRow")} />
      </div>
      <div className="columns">
        <NumberField
          label="Between rows"
          unit="D"
          min={1}
          max={100}
          help={format.length(grid.betweenRowsD * diameterM)}
          {...bind("betweenRowsD")}
        />
        <NumberField
          label="Within a row"
          unit="D"
          min={1}
          max={100}
          help={format.length(grid.inRowD * diameterM)}
          {...bind("inRowD")}
        />
      </div>
      <Slider
        label="Bearing of the rows"
        min={0}
        max={180}
        format={format.degrees}
        help="From grid north. Rows across the main wind lose the least."
        {...bind("bearingDeg")}
      />
      {scenario.turbine_types.length > 1 && <TypeChoice value={type.name} onChange={setTypeName} />}
      <Checkbox label="Stagger every second row" value={staggered} onChange={setStaggered} />
      {bounded && (
        <Checkbox
          label="Only where turbines may stand"
          help="Leaves out places beyond the boundary, in exclusions or on ground that is too steep."
          value={clipWanted}
          onChange={setClipWanted}
        />
      )}
      <Failed error={error} />
      <Button
        icon={Crosshair}
        aria-pressed={tool === PICKING}
        onClick={() => setTool(tool === PICKING ? "select" : PICKING)}
      >
        Place the centre on the map
      </Button>
      <Form action={action} onSubmit={add} disabled={!canEdit || !points.length} />
      <OnMap>
        <TurbineLayer turbines={preview} placement={workspace} quiet />
        <Legend title="Grid">
          <Swatches items={[{ label: "To be added", colour: INK, shape: "ring" }]} />
        </Legend>
        {tool === PICKING && <CentrePicker onPick={setCentre} />}
      </OnMap>
    </>
  );
}
