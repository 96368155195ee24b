import { CirclePlus, Grip, Pencil, Trash2 } from "lucide-react";
import { useMemo, useState } from "react";
import type { Turbine } from "../api";
import { useLayerSwitches, useUrlState, useWorkspace } from "../app";
import type { Point } from "../map";
import {
  Button,
  Checkbox,
  type Column,
  DataTable,
  Disclosure,
  Empty,
  Form,
  FormDialog,
  format,
  IconButton,
  NameDialog,
  NumberField,
  OptionalNumberField,
  Section,
  Stats,
} from "../ui";
import { named, selectionActions, typeOf } from "./actions";
import { centreOf, rounded, turned } from "./geometry";
import type { TurbineFields } from "./LayoutEditor";
import { RINGS_LAYER } from "./SpacingRings";
import { TypeChoice } from "./Toolbar";

const SHORTCUTS = [
  { label: "Select several", value: "Shift-click, or Shift-drag a box" },
  { label: "Put the keyboard on the map", value: "M" },
  { label: "Select all", value: "Ctrl+A on the map" },
  { label: "Move 10 m (with Shift, 100 m)", value: "Arrow keys on the map" },
  { label: "Rotate 1° (with Shift, 10°)", value: "[ and ]" },
  { label: "Delete", value: "Delete" },
  { label: "Undo, redo", value: "Ctrl+Z, Ctrl+Y" },
  { label: "Abandon a drag or a tool", value: "Escape" },
];
const NO_MOTION = { eastM: 0, northM: 0, clockwiseDeg: 0 };

function Motion({ selected }: { selected: Turbine[] }) {
  const { editor, canEdit } = useWorkspace();
  const [motion, setMotion] = useState(NO_MOTION);
  const bind = (key: keyof typeof motion) => ({
    value: motion[key],
    disabled: !canEdit,
    onChange: (value: number) => setMotion({ ...motion, [key]: value }),
  });

  function apply() {
    const centre = centreOf(selected);
    return editor.update(`Move ${named(selected)}`, selected, (turbine) => {
      const { x, y } = motion.clockwiseDeg ? rounded(turned(turbine, centre, motion.clockwiseDeg)) : turbine;
      return { x: x + motion.eastM, y: y + motion.northM };
    });
  }

  return (
    <Form action="Move and rotate" onSubmit={apply} disabled={!canEdit}>
      <div className="columns">
        <NumberField label="East" unit="m" {...bind("eastM")} />
        <NumberField label="North" unit="m" {...bind("northM")} />
        <NumberField label="Clockwise" unit="°" {...bind("clockwiseDeg")} />
      </div>
    </Form>
  );
}

function Inspector() {
  const workspace = useWorkspace();
  const { scenario, editor, canEdit, select } = workspace;
  const { selected, remove } = selectionActions(workspace);
  const [renaming, setRenaming] = useState(false);
  const [first] = selected;
  const disabled = !canEdit;
  const shared = <Key extends keyof TurbineFields>(key: Key) =>
    selected.every((turbine) => turbine[key] === first[key]) ? first[key] : null;
  const set = (fields: Partial<TurbineFields>) => editor.update(`Change ${named(selected)}`, selected, () => fields);

  function rename(typed: string) {
    const id = typed.trim();
    if (id !== first.id && scenario.turbines.some((other) => other.id === id))
      throw new Error(`Another turbine is named ${id}.`);
    void set({ id });
    select([id]);
  }

  const actions = (
    <>
      {selected.length === 1 && (
        <IconButton icon={Pencil} label="Rename the turbine" disabled={disabled} onClick={() => setRenaming(true)} />
      )}
      <IconButton icon={Trash2} label={`Delete ${named(selected)}`} disabled={disabled} onClick={remove} />
    </>
  );
  const usualHub =
    shared("type") === null || selected.some((turbine) => turbine.hub_height)
      ? "Various"
      : format.number(typeOf(scenario, first.type)?.hub_height_m);
  return (
    <Section title={`Selected: ${named(selected)}`} actions={actions}>
      <div className="columns">
        <TypeChoice value={shared("type")} disabled={disabled} onChange={(type) => set({ type })} />
        <OptionalNumberField
          label="Hub height"
          unit="m"
          min={1}
          placeholder={usualHub}
          disabled={disabled}
          value={shared("hub_height")}
          onChange={(hub_height) => set({ hub_height })}
        />
      </div>
      <div className="columns">
        <Checkbox
          label="Fixed"
          help="Optimise leaves it in place."
          disabled={disabled}
          value={shared("fixed") === true}
          onChange={(fixed) => set({ fixed })}
        />
        <Checkbox
          label="A neighbour's"
          help="It casts wakes, but its yield is not counted."
          disabled={disabled}
          value={shared("neighbour") === true}
          onChange={(neighbour) => set({ neighbour })}
        />
      </div>
      {selected.length > 1 && <Motion selected={selected} />}
      {renaming && (
        <NameDialog title={`Rename ${first.id}`} name={first.id} onSubmit={rename} onClose={() => setRenaming(false)} />
      )}
    </Section>
  );
}

function AddByCoordinates({ onClose }: { onClose: () => void }) {
  const { project, scenario, editor, select } = useWorkspace();
  const [point, setPoint] = useState<Point>({ x: Math.round(project.frame.x), y: Math.round(project.frame.y) });
  const [type, setType] = useState(scenario.turbine_types[0].name);
  return (
    <FormDialog
      title="Add a turbine"
      action="Add"
      onClose={onClose}
      onSubmit={() => editor.add("Add a turbine", [{ ...point, type }]).then(select)}
    >
      <div className="columns">
        <NumberField label="x (east)" unit="m" value={point.x} onChange={(x) => setPoint({ ...point, x })} />
        <NumberField label="y (north)" unit="m" value={point.y} onChange={(y) => setPoint({ ...point, y })} />
      </div>
      <TypeChoice value={type} onChange={setType} />
    </FormDialog>
  );
}

function useColumns(): Column<Turbine>[] {
  const { editor, canEdit, scenario } = useWorkspace();
  return useMemo(() => {
    const coordinate = (axis: "x" | "y"): Column<Turbine> => ({
      title: axis,
      unit: "m",
      value: (turbine) => turbine[axis],
      render: (turbine) => (
        <NumberField
          label={`${axis} of ${turbine.id}`}
          hideLabel
          disabled={!canEdit}
          value={Math.round(turbine[axis] * 100) / 100}
          onChange={(typed) => editor.update(`Move ${turbine.id}`, [turbine], () => ({ [axis]: typed }))}
        />
      ),
    });
    return [
      { title: "Turbine", value: (turbine) => turbine.id },
      coordinate("x"),
      coordinate("y"),
      {
        title: "Hub",
        unit: "m",
        value: (turbine) => turbine.hub_height ?? typeOf(scenario, turbine.type)?.hub_height_m,
      },
      { title: "Kind", value: (turbine) => (turbine.neighbour ? "Neighbour" : turbine.fixed ? "Fixed" : "Free") },
    ];
  }, [editor, canEdit, scenario]);
}

export function TurbinesTab() {
  const { project, scenario, selection, select, canEdit, setTool, openPanel } = useWorkspace();
  const { isShown, setShown } = useLayerSwitches();
  const [, setTab] = useUrlState("layout", "turbines");
  const [adding, setAdding] = useState(false);
  const columns = useColumns();
  const { turbines } = scenario;

  if (!scenario.turbine_types.length) {
    return (
      <Empty
        icon={Grip}
        title="No turbine type yet"
        action={<Button onClick={() => openPanel("site")}>Go to Site</Button>}
      >
        Choose one from the catalogue, or upload its curves.
      </Empty>
    );
  }
  return (
    <>
      <div className="row">
        <Button icon={CirclePlus} disabled={!canEdit} onClick={() => setTool("add")}>
          Add on the map
        </Button>
        <Button disabled={!canEdit} onClick={() => setAdding(true)}>
          Add by x, y
        </Button>
        <Button disabled={!turbines.length} onClick={() => select(turbines.map(({ id }) => id))}>
          Select all
        </Button>
      </div>
      {turbines.length ? (
        <>
          <DataTable
            label="Turbines"
            rows={turbines}
            columns={columns}
            rowKey={(turbine) => turbine.id}
            selected={selection}
            onSelect={(turbine, extend) => select([turbine.id], extend)}
            maxHeight={Math.max(200, innerHeight - (selection.size ? 520 : 350))}
          />
          <p className="help">Coordinates are in {project.crs ?? "local metres"}. Type over one to move its turbine.</p>
        </>
      ) : (
        <Empty
          icon={Grip}
          title="No turbines yet"
          action={<Button onClick={() => setTab("grid")}>Place rows or a grid</Button>}
        >
          Add them one by one, place a grid, or let Optimise fill the boundary from nothing.
        </Empty>
      )}
      {selection.size > 0 && <Inspector />}
      <Checkbox
        label="Show spacing rings"
        value={isShown(RINGS_LAYER)}
        onChange={(shown) => setShown(RINGS_LAYER, shown)}
      />
      <Disclosure title="Mouse and keyboard">
        <Stats list items={SHORTCUTS} />
      </Disclosure>
      {adding && <AddByCoordinates onClose={() => setAdding(false)} />}
    </>
  );
}
