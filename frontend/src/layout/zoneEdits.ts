import { ApiError, api, call, type Schemas, write, type Zone } from "../api";
import { messageOf, toast } from "../ui";
import type { UndoStack } from "./UndoStack";

type NewZone = Schemas["NewZone"];
type ZoneChanges = Omit<Schemas["PatchedZoneChange"], "version">;

const ZONES = "/api/v1/projects/{project_id}/zones/";
const ZONE = "/api/v1/zones/{zone_id}/";

/** Each zone as this tab last wrote it. One that an undo brings back has a new id, and is found here by its old one. */
const written = new Map<number, Zone>();

function newest(zone: Zone): Zone {
  const known = written.get(zone.id);
  if (known && known.id !== zone.id) return newest(known);
  return known && known.version > zone.version ? known : zone;
}

function remember(zone: Zone, formerId = zone.id): Zone {
  written.set(formerId, zone).set(zone.id, zone);
  return zone;
}

export const zoneName = (zone: Pick<Zone, "name" | "role">) => zone.name || `the ${zone.role}`;

/** Changes to a project's zones, each of which can be undone. */
export function zoneEdits(projectId: number, undoStack: UndoStack) {
  const inProject = { params: { path: { project_id: projectId } } };
  const post = (body: NewZone) => write(api.POST(ZONES, { ...inProject, body }));
  const erase = (zone: Zone) =>
    write(
      api.DELETE(ZONE, { params: { path: { zone_id: newest(zone).id }, query: { version: newest(zone).version } } }),
    );
  const copyOf = ({ role, name, setback_m, radius_m, geometry }: Zone) => ({
    role,
    name,
    setback_m,
    radius_m,
    geometry,
  });
  const bringBack = async (zone: Zone) => remember(await post(copyOf(newest(zone))), newest(zone).id);

  async function patch(zone: Zone, changes: ZoneChanges) {
    const { id, version } = newest(zone);
    remember(await write(api.PATCH(ZONE, { params: { path: { zone_id: id } }, body: { ...changes, version } })));
  }

  async function catchUp(zone: Zone) {
    const zones = await call(api.GET(ZONES, inProject));
    remember(zones.find(({ id }) => id === newest(zone).id) ?? zone);
  }

  /** What cannot be saved is kept behind a button. */
  async function attempt(action: () => Promise<unknown>, zone?: Zone): Promise<void> {
    try {
      await action();
    } catch (error) {
      const overtaken = zone && error instanceof ApiError && error.status === 409;
      const run = () => attempt(() => (overtaken ? catchUp(zone).then(action) : action()), zone);
      const text = overtaken
        ? `A teammate changed ${zoneName(zone)} first. Their version is shown.`
        : `Not saved: ${messageOf(error)}`;
      toast(text, "error", { label: overtaken ? "Use mine" : "Try again", run });
    }
  }

  function record(label: string, zone: Zone, undo: () => Promise<unknown>, redo: () => Promise<unknown>) {
    undoStack.record({ label, undo: () => attempt(undo, zone), redo: () => attempt(redo, zone) });
  }

  return {
    add: (body: NewZone) =>
      attempt(async () => {
        const zone = await post(body);
        record(
          `Draw ${zoneName(zone)}`,
          zone,
          () => erase(zone),
          () => bringBack(zone),
        );
      }),
    change: (zone: Zone, changes: ZoneChanges) =>
      attempt(async () => {
        const before = Object.fromEntries(Object.entries(newest(zone)).filter(([key]) => key in changes));
        await patch(zone, changes);
        record(
          `Change ${zoneName(zone)}`,
          zone,
          () => patch(zone, before),
          () => patch(zone, changes),
        );
      }, zone),
    remove: (zone: Zone) =>
      attempt(async () => {
        await erase(zone);
        record(
          `Delete ${zoneName(zone)}`,
          zone,
          () => bringBack(zone),
          () => erase(zone),
        );
      }, zone),
  };
}
