import type { Schemas, Turbine } from "../api/types";
import type { UndoStack } from "./UndoStack";

const FIELDS = ["id", "x", "y", "type", "hub_height", "fixed", "neighbour"] as const;
export type TurbineFields = Pick<Turbine, (typeof FIELDS)[number]>;

/** One turbine as the user saw it and as they want it. Null on either side adds or removes it. */
export interface Edit {
  before: Turbine | null;
  after: Turbine | null;
  /** The name is a guess: the server gives the real one, so that two people can add turbines at once. */
  unnamed?: boolean;
}

export interface Conflict {
  id: string;
  mine: Turbine | null;
  theirs: Turbine | null;
  by: string | null;
}

export interface LayoutServer {
  stored: () => readonly Turbine[];
  send: (batch: Schemas["TurbineEdits"]) => Promise<readonly Turbine[]>;
  reload: () => Promise<unknown>;
  report: (error: unknown, retry: () => void) => void;
}

type Refusal = { body?: { conflicts?: { id: string; current: Turbine | null; by: string | null }[] } };

const fieldsOf = (turbine: Turbine) => Object.fromEntries(FIELDS.map((key) => [key, turbine[key]])) as TurbineFields;
const alike = (a: Turbine, b: Turbine) => FIELDS.every((key) => a[key] === b[key]);
const nameOf = (edit: Edit) => (edit.before ?? edit.after)?.id;

export function unusedIds(wanted: number, turbines: readonly { id: string }[]): string[] {
  const taken = new Set(turbines.map(({ id }) => id));
  const ids = [];
  for (let number = 1; ids.length < wanted; number++) {
    const id = `T${String(number).padStart(2, "0")}`;
    if (!taken.has(id)) ids.push(id);
  }
  return ids;
}

/** Shows edits at once, saves them in order, and holds back those that would overwrite a teammate's. */
export class LayoutEditor {
  private current: { pending: Edit[][]; conflicts: Conflict[] } = { pending: [], conflicts: [] };
  private queue: Promise<unknown> = Promise.resolve();
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly undoStack: UndoStack,
    private readonly server: LayoutServer,
  ) {}

  static applied<List extends readonly Turbine[]>(turbines: List, edits: readonly Edit[]): List | Turbine[] {
    if (!edits.length) return turbines;
    const byId = new Map(turbines.map((turbine) => [turbine.id, turbine]));
    for (const { before, after } of edits) {
      if (before && before.id !== after?.id) byId.delete(before.id);
      if (after) byId.set(after.id, after);
    }
    return [...byId.values()];
  }

  state = () => this.current;

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Resolves to the new turbines' names, once they are saved. */
  async add(label: string, wanted: readonly (Pick<Turbine, "x" | "y" | "type"> & Partial<TurbineFields>)[]) {
    const ids = unusedIds(wanted.length, LayoutEditor.applied(this.server.stored(), this.current.pending.flat()));
    const blank = { hub_height: null, fixed: false, neighbour: false, version: 1, lon: 0, lat: 0 };
    const edits = wanted.map((fields, n) => ({
      before: null,
      after: { ...blank, ...fields, id: ids[n] },
      unnamed: true,
    }));
    await this.perform(label, edits);
    return edits.map((edit) => edit.after.id);
  }

  /** `turbines` are as the user saw them when the edit began. */
  update(
    label: string,
    turbines: readonly Turbine[],
    change: (turbine: Turbine, index: number) => Partial<TurbineFields>,
  ) {
    const edits = turbines.map((before, index) => ({ before, after: { ...before, ...change(before, index) } }));
    return this.perform(
      label,
      edits.filter(({ before, after }) => !alike(before, after)),
    );
  }

  remove(label: string, turbines: readonly Turbine[]) {
    return this.perform(
      label,
      turbines.map((before) => ({ before, after: null })),
    );
  }

  resolve(keep: "mine" | "theirs") {
    const { conflicts } = this.current;
    this.set({ conflicts: [] });
    const edits = conflicts.map(({ theirs, mine }) => ({ before: theirs, after: mine }));
    return this.perform("Use my version", keep === "mine" ? edits.filter(nameOf) : []);
  }

  private async perform(label: string, edits: Edit[]) {
    if (!edits.length) return;
    const undo = async () => {
      // The names of added turbines are known only once they are saved.
      if (edits.some((edit) => edit.unnamed)) await this.queue;
      return this.save(edits.map(({ before, after }) => ({ before: after, after: before })));
    };
    const step = { label, undo, redo: () => this.save(edits) };
    this.undoStack.record(step);
    await this.save(
      edits,
      () => this.perform(label, edits),
      () => this.undoStack.forget(step),
    );
  }

  private save(
    edits: Edit[],
    retry: () => unknown = () => this.save(edits),
    onNothingSaved?: () => void,
  ): Promise<void> {
    const shown = [...edits];
    this.set({ pending: [...this.current.pending, shown] });
    const saving = this.queue.then(async () => {
      try {
        await this.sendWithoutConflicts(edits);
        if (!edits.length) onNothingSaved?.();
      } catch (error) {
        onNothingSaved?.();
        this.server.report(error, retry);
      }
      this.set({ pending: this.current.pending.filter((other) => other !== shown) });
    });
    this.queue = saving;
    return saving;
  }

  /** Moves the edits that are in conflict out of `edits`, and saves the rest. */
  private async sendWithoutConflicts(edits: Edit[]) {
    while (edits.length) {
      try {
        const turbines = await this.server.send(this.batchOf(edits));
        const added = edits.filter((edit) => !edit.before);
        for (const [n, edit] of added.entries())
          Object.assign(edit, { after: turbines.at(n - added.length), unnamed: false });
        return;
      } catch (error) {
        const refused = new Map((error as Refusal).body?.conflicts?.map((conflict) => [conflict.id, conflict]));
        const conflicts = edits.flatMap((edit) => {
          const found = refused.get(nameOf(edit) ?? "");
          return found ? { id: found.id, mine: edit.after, theirs: found.current, by: found.by } : [];
        });
        if (!conflicts.length) throw error;
        await this.server.reload();
        const earlier = this.current.conflicts.filter(({ id }) => !refused.has(id));
        this.set({ conflicts: [...earlier, ...conflicts.filter(({ mine, theirs }) => mine || theirs)] });
        edits.splice(0, edits.length, ...edits.filter((edit) => !refused.has(nameOf(edit) ?? "")));
      }
    }
  }

  private batchOf(edits: readonly Edit[]): Schemas["TurbineEdits"] {
    const stored = new Map(this.server.stored().map((turbine) => [turbine.id, turbine]));
    // The stored version is vouched for only if the stored turbine is the one that the user saw.
    const seen = (before: Turbine) => {
      const now = stored.get(before.id);
      return { id: before.id, version: now && alike(now, before) ? now.version : before.version };
    };
    const renamed = (before: Turbine, after: Turbine) => (before.id === after.id ? {} : { new_id: after.id });
    return {
      add: edits.flatMap(({ before, after, unnamed }) =>
        !before && after ? { ...fieldsOf(after), id: unnamed ? undefined : after.id } : [],
      ),
      update: edits.flatMap(({ before, after }) =>
        before && after ? { ...fieldsOf(after), ...seen(before), ...renamed(before, after) } : [],
      ),
      remove: edits.flatMap(({ before, after }) => (before && !after ? seen(before) : [])),
    };
  }

  private set(changes: Partial<LayoutEditor["current"]>) {
    this.current = { ...this.current, ...changes };
    for (const listener of this.listeners) listener();
  }
}
