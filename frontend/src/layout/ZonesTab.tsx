import { Plus, Spline, Trash2 } from "lucide-react";
import { useState } from "react";
import type { Zone } from "../api";
import { useLayerSwitches, useWorkspace } from "../app";
import { OnMap, useLeafletLayer, zoneShape } from "../map";
import { Button, Checkbox, IconButton, NumberField, Section, TextField } from "../ui";
import { zoneEdits, zoneName } from "./zoneEdits";

const PAGE = 30;
const BUILDABLE_LAYER = { id: "buildable", hiddenAtFirst: true };
const ROLES = [
  {
    role: "boundary",
    title: "Boundary",
    help: "Turbines may stand in any of these parcels. A setback keeps them that far inside.",
  },
  { role: "exclusion", title: "Exclusions", help: "No turbine may stand in these, nor within their setback." },
] as const;

function Highlight({ zone }: { zone: Zone }) {
  useLeafletLayer(() => zoneShape(zone, { weight: 4, fillOpacity: 0.15 }), [zone]);
  return null;
}

function ZoneRow({ zone, labelled }: { zone: Zone; labelled: boolean }) {
  const { project, undoStack, isEditor } = useWorkspace();
  const { change, remove } = zoneEdits(project.id, undoStack);
  const [name, setName] = useState<string>();
  const [pointed, setPointed] = useState(false);
  const shared = { hideLabel: !labelled, disabled: !isEditor };

  async function rename() {
    if (name !== undefined && name !== zone.name) await change(zone, { name });
    setName(undefined);
  }

  return (
    <fieldset
      className="field zone-row"
      onPointerEnter={() => setPointed(true)}
      onPointerLeave={() => setPointed(false)}
    >
      <TextField
        label="Name"
        placeholder="Unnamed"
        {...shared}
        value={name ?? zone.name}
        onChange={setName}
        onBlur={rename}
        onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
      />
      <NumberField
        label="Setback"
        unit="m"
        min={0}
        {...shared}
        value={zone.setback_m}
        onChange={(setback_m) => change(zone, { setback_m })}
      />
      <IconButton icon={Trash2} label={`Delete ${zoneName(zone)}`} disabled={!isEditor} onClick={() => remove(zone)} />
      {zone.radius_m > 0 && (
        <NumberField
          label="Radius"
          unit="m"
          min={1}
          disabled={!isEditor}
          value={zone.radius_m}
          onChange={(radius_m) => change(zone, { radius_m })}
        />
      )}
      {pointed && (
        <OnMap>
          <Highlight zone={zone} />
        </OnMap>
      )}
    </fieldset>
  );
}

export function ZonesTab() {
  const { zones, isEditor, setTool } = useWorkspace();
  const { isShown, setShown } = useLayerSwitches();
  const [listed, setListed] = useState(PAGE);
  return (
    <>
      <p className="help">
        Zones belong to the project, so they hold in all its scenarios. To read them from a file, use the Site panel.
      </p>
      {ROLES.map(({ role, title, help }) => {
        const own = zones.filter((zone) => zone.role === role);
        const draw = (
          <Button icon={Plus} aria-label={`Draw a new ${role}`} disabled={!isEditor} onClick={() => setTool(role)}>
            Draw
          </Button>
        );
        return (
          <Section key={role} {...{ title, help }} actions={draw}>
            {own.slice(0, listed).map((zone, n) => (
              <ZoneRow key={zone.id} zone={zone} labelled={n === 0} />
            ))}
            {!own.length && <p className="muted">None yet.</p>}
            {own.length > listed && <Button onClick={() => setListed(4 * listed)}>Show more of {own.length}</Button>}
          </Section>
        );
      })}
      <Checkbox
        label="Show where turbines may stand"
        help="What is left after setbacks, exclusions and the limits on slope and ruggedness."
        value={isShown(BUILDABLE_LAYER)}
        onChange={(shown) => setShown(BUILDABLE_LAYER, shown)}
      />
      <Button icon={Spline} disabled={!isEditor || !zones.length} onClick={() => setTool("zones")}>
        Reshape on the map
      </Button>
    </>
  );
}
