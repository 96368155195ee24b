import * as L from "leaflet";
import { lazy, useEffect, useLayoutEffect, useMemo, useSyncExternalStore } from "react";
import type { Evaluation, Turbine } from "../api";
import { useLayerSwitches, useUrlState, useWorkspace } from "../app";
import { Legend, TurbineLayer, type TurbineSymbol, useLeafletLayer, useMap, ZoneLayer } from "../map";
import { ACCENT, ColourBar, DANGER, format, Guard, INK, NEUTRAL, SelectField, type Swatch, Swatches } from "../ui";
import { COLOURINGS, scaleOf } from "./colouring";
import { centreOf } from "./geometry";
import "./layout.css";
import { RINGS_LAYER, Rings } from "./SpacingRings";
import { Toolbar } from "./Toolbar";
import { ROTATE_HANDLE, usePointer } from "./usePointer";
import { useShortcuts } from "./useShortcuts";

const ZoneDrawing = lazy(() => import("./ZoneDrawing"));
const COLOUR_CHOICES = Object.entries(COLOURINGS).map(([value, { label }]) => ({ value, label }));
const ZONE_TOOLS = ["boundary", "exclusion", "zones"];

function describe(turbine: Turbine, result: Evaluation["turbines"][number] | undefined): string[] {
  if (turbine.neighbour) return [turbine.type, "A neighbour's: it casts wakes, and its yield is not counted"];
  if (!result) return [turbine.type];
  return [
    `${result.type}, hub at ${format.length(result.hub_height)}${turbine.fixed ? ", fixed" : ""}`,
    `Net yield ${format.energy(result.net_aep_mwh)}`,
    `Wake loss ${format.percent(result.wake_loss_percent)}`,
    `Mean wind ${format.speed(result.mean_free_speed, 2)}`,
  ];
}

/** A ring that pulses once on a lone selected turbine, or the handle that turns several. */
function SelectionHandle({ selected }: { selected: readonly TurbineSymbol[] }) {
  const map = useMap();
  const { toLatLng, canEdit, tool } = useWorkspace();
  const several = selected.length > 1;
  const marker = useMemo(() => {
    const icon = several
      ? L.divIcon({ className: ROTATE_HANDLE, html: "↻", iconSize: [24, 24], iconAnchor: [12, 46] })
      : L.divIcon({ className: "selected-turbine", iconSize: [24, 24] });
    return L.marker(map.getCenter(), {
      icon,
      keyboard: false,
      interactive: several,
      title: several ? "Drag to rotate" : "",
    });
  }, [several, map]);
  const place = toLatLng({ x: centreOf(selected).x, y: Math.max(...selected.map(({ y }) => y)) });
  useLeafletLayer(() => (!several || (canEdit && tool === "select") ? marker : null), [marker, several, canEdit, tool]);
  useLayoutEffect(() => void marker.setLatLng([place.lat, place.lng]), [marker, place.lat, place.lng]);
  // A turbine chosen in a table may be out of view.
  useEffect(() => {
    if (!several && !map.getBounds().contains(marker.getLatLng())) map.panTo(marker.getLatLng());
  }, [map, marker, several]);
  return null;
}

/** The open scenario's zones and turbines, and everything that edits them on the map. */
export default function EditingLayer() {
  const workspace = useWorkspace();
  const { scenario, zones, evaluation, selection, marks, tool, editor, isEditor } = workspace;
  const moves = usePointer();
  useShortcuts();
  const { conflicts } = useSyncExternalStore(editor.subscribe, editor.state);
  const ringsShown = useLayerSwitches().isShown(RINGS_LAYER);
  const [colourBy, setColourBy] = useUrlState("colour", "loss");
  const colouring = COLOURINGS[colourBy] ?? COLOURINGS.loss;
  const scale = useMemo(() => scaleOf(colouring, evaluation), [colouring, evaluation]);

  const resting = useMemo(() => {
    const results = new Map(evaluation?.turbines.map((result) => [result.id, result]));
    const faults = new Map(
      evaluation?.violations.flatMap(({ turbines, message }) => turbines.map((id) => [id, message] as const)),
    );
    return scenario.turbines.map((turbine): TurbineSymbol => {
      const { id, x, y, fixed, neighbour } = turbine;
      const [result, mark] = [results.get(id), marks?.(id)];
      const colour = marks ? mark?.colour : result && scale?.(colouring.value(result));
      const note = () =>
        [mark?.note, ...describe(turbine, result), faults.get(id)?.replaceAll("`", "")].filter(Boolean).join("\n");
      return {
        id,
        x,
        y,
        fixed,
        neighbour,
        colour,
        note,
        crossed: mark?.crossed,
        flagged: faults.has(id),
        selected: selection.has(id),
      };
    });
  }, [scenario.turbines, evaluation, marks, colouring, scale, selection]);

  const symbols = useMemo(() => {
    const moved = new Map(moves?.map((move) => [move.id, move]));
    return moves
      ? resting.map((symbol) => (moved.has(symbol.id) ? { ...symbol, ...moved.get(symbol.id) } : symbol))
      : resting;
  }, [resting, moves]);
  const unsaved = useMemo(
    () => conflicts.flatMap(({ mine }) => (mine ? { ...mine, note: "Your version, not saved" } : [])),
    [conflicts],
  );
  const selected = symbols.filter((symbol) => symbol.selected);

  const key: [boolean, Swatch][] = [
    [symbols.some(({ fixed, neighbour }) => fixed && !neighbour), { label: "Fixed (dark centre)", colour: INK }],
    [symbols.some(({ neighbour }) => neighbour), { label: "Neighbour's", colour: NEUTRAL, shape: "square" }],
    [symbols.some(({ flagged }) => flagged), { label: "Breaks a constraint", colour: DANGER, shape: "ring" }],
    [unsaved.length > 0, { label: "Yours, not saved", colour: INK, shape: "ring" }],
    [selected.length > 0, { label: "Selected", colour: ACCENT, shape: "ring" }],
  ];
  const items = key.flatMap(([shown, swatch]) => (shown ? swatch : []));
  const coloured = scale && !marks;
  return (
    <>
      {tool !== "zones" && <ZoneLayer zones={zones} />}
      {(ringsShown || moves) && <Rings turbines={symbols} />}
      <TurbineLayer turbines={symbols} placement={workspace} />
      {unsaved.length > 0 && <TurbineLayer turbines={unsaved} placement={workspace} />}
      {selected.length > 0 && <SelectionHandle key={selected.length === 1 ? selected[0].id : ""} selected={selected} />}
      {(coloured || items.length > 0) && (
        <Legend title="Turbines">
          {coloured && (
            <SelectField
              label="Colour turbines by"
              hideLabel
              options={COLOUR_CHOICES}
              value={colourBy}
              onChange={setColourBy}
            />
          )}
          {coloured && <ColourBar scale={scale} format={colouring.format} />}
          <Swatches items={items} />
        </Legend>
      )}
      <Toolbar />
      {isEditor && ZONE_TOOLS.includes(tool) && (
        <Guard name="The drawing tool" loading={null}>
          <ZoneDrawing key={tool} />
        </Guard>
      )}
    </>
  );
}
