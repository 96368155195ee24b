import * as L from "leaflet";
import { Ban, CirclePlus, MousePointer2, Pentagon, Redo2, Ruler, Spline, Undo2 } from "lucide-react";
import { type ReactNode, useState, useSyncExternalStore } from "react";
import { useWorkspace } from "../app";
import { MapOverlay, type Point, turbineAt, useLeafletLayer, useMap, useMapEvent } from "../map";
import { Button, format, IconButton, INK, SelectField } from "../ui";
import { typeOf } from "./actions";
import { bearingDeg, distanceM, rounded } from "./geometry";

/** Says what the present tool does, and offers the way out of it. */
export function ToolHint({ children }: { children: ReactNode }) {
  const { setTool } = useWorkspace();
  return (
    <MapOverlay at="top">
      <div className="map-card map-hint">
        {children}
        <Button onClick={() => setTool("select")}>Done</Button>
      </div>
    </MapOverlay>
  );
}

export function TypeChoice(props: {
  value: string | null;
  onChange: (name: string) => void;
  hideLabel?: boolean;
  disabled?: boolean;
}) {
  const options = useWorkspace().scenario.turbine_types.map(({ name }) => ({ value: name, label: name }));
  return (
    <SelectField<string | null>
      label="Turbine type"
      options={options}
      {...props}
      onChange={(name) => name !== null && props.onChange(name)}
    />
  );
}

function AddTool() {
  const { scenario, editor, toXy, canEdit } = useWorkspace();
  const [chosen, setChosen] = useState("");
  const type = typeOf(scenario, chosen)?.name;
  useMapEvent("click", ({ latlng, originalEvent }) => {
    // The second click of a double click would stack two turbines.
    if (type && canEdit && originalEvent.detail < 2)
      void editor.add("Add a turbine", [{ ...rounded(toXy(latlng)), type }]);
  });
  return (
    <ToolHint>
      {type ? "Click to add a turbine." : "Choose a turbine type in the Site panel first."}
      {type && scenario.turbine_types.length > 1 && <TypeChoice hideLabel value={type} onChange={setChosen} />}
    </ToolHint>
  );
}

function MeasureTool() {
  const map = useMap();
  const { scenario, toXy, toLatLng } = useWorkspace();
  const [line, setLine] = useState<{ from: Point; to: Point; finished?: boolean }>();
  const snapped = (event: L.LeafletMouseEvent) =>
    turbineAt(map, event.containerPoint, scenario.turbines, toXy) ?? toXy(event.latlng);
  useMapEvent("click", (event) =>
    setLine(
      line && !line.finished
        ? { ...line, to: snapped(event), finished: true }
        : { from: snapped(event), to: snapped(event) },
    ),
  );
  useMapEvent("mousemove", (event) => line && !line.finished && setLine({ ...line, to: snapped(event) }));
  useLeafletLayer(
    () =>
      line &&
      L.polyline([line.from, line.to].map(toLatLng), { color: INK, weight: 2, dashArray: "6 4", interactive: false }),
    [line, toLatLng],
  );
  if (!line) return <ToolHint>Click two places or turbines.</ToolHint>;
  const metres = distanceM(line.from, line.to);
  const diameterM = typeOf(scenario, "")?.diameter_m;
  return (
    <ToolHint>
      <strong>{format.quantity(metres, "m")}</strong>
      {diameterM && <span>{format.quantity(metres / diameterM, "D", 2)}</span>}
      <span>{format.degrees(bearingDeg(line.from, line.to), 1)} from grid north</span>
    </ToolHint>
  );
}

export function Toolbar() {
  const { tool, setTool, canEdit, isEditor, zones, undoStack } = useWorkspace();
  const { done, undone } = useSyncExternalStore(undoStack.subscribe, undoStack.state);
  const tools = [
    { id: "select", icon: MousePointer2, label: "Select and move", usable: true },
    { id: "add", icon: CirclePlus, label: "Add turbines", usable: canEdit },
    { id: "boundary", icon: Pentagon, label: "Draw a boundary", usable: isEditor },
    { id: "exclusion", icon: Ban, label: "Draw an exclusion", usable: isEditor },
    { id: "zones", icon: Spline, label: "Reshape zones", usable: isEditor && zones.length > 0 },
    { id: "measure", icon: Ruler, label: "Measure", usable: true },
  ];
  const titled = (verb: string, step?: { label: string }) => (step ? `${verb}: ${step.label}` : verb);
  return (
    <>
      <MapOverlay at="top-left">
        <div className="map-card map-buttons" role="toolbar" aria-label="Map tools" aria-orientation="vertical">
          {tools.map(({ id, icon, label, usable }) => (
            <IconButton
              key={id}
              {...{ icon, label }}
              disabled={!usable}
              pressed={tool === id}
              onClick={() => setTool(tool === id ? "select" : id)}
            />
          ))}
          <hr />
          <IconButton
            icon={Undo2}
            label={titled("Undo", done.at(-1))}
            disabled={!done.length || !isEditor}
            onClick={undoStack.undo}
          />
          <IconButton
            icon={Redo2}
            label={titled("Redo", undone.at(-1))}
            disabled={!undone.length || !isEditor}
            onClick={undoStack.redo}
          />
        </div>
      </MapOverlay>
      {tool === "add" && <AddTool />}
      {tool === "measure" && <MeasureTool />}
    </>
  );
}
