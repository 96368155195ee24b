import { describe, expect, it } from "vitest";
import { LayoutEditor, unusedIds } from "./LayoutEditor";
import { UndoStack } from "./UndoStack";

const turbine = (id, x, version = 1) => ({
  id,
  x,
  y: 0,
  type: "A",
  hub_height: null,
  fixed: false,
  neighbour: false,
  version,
});

/** An editor on a server that, like the real one, takes a whole batch or refuses it for stale versions. */
function setUp() {
  const server = { rows: [turbine("T01", 0), turbine("T02", 500)], revision: 1, down: false };
  let cached = server.rows;
  const failures = [];
  const undoStack = new UndoStack();
  const find = (id) => server.rows.find((row) => row.id === id) ?? null;
  const editor = new LayoutEditor(undoStack, {
    stored: () => cached,
    reload: async () => {
      cached = server.rows;
    },
    report: (_, retry) => failures.push(retry),
    async send({ add, update, remove }) {
      if (server.down) throw new Error("down");
      const stale = [...update, ...remove].filter(({ id, version }) => find(id)?.version !== version);
      if (stale.length) throw { body: { conflicts: stale.map(({ id }) => ({ id, current: find(id), by: "ben" })) } };
      const version = ++server.revision;
      server.rows = server.rows
        .filter((row) => !remove.some(({ id }) => id === row.id))
        .map((row) => {
          const { new_id, ...change } = update.find(({ id }) => id === row.id) ?? {};
          return change.id ? { ...change, id: new_id ?? row.id, version } : row;
        });
      for (const row of add) server.rows.push({ ...row, id: row.id ?? unusedIds(1, server.rows)[0], version });
      cached = server.rows;
      return cached;
    },
  });
  return {
    ...{ server, editor, undoStack, failures },
    shown: () => LayoutEditor.applied(cached, editor.state().pending.flat()),
    saved: () => Object.fromEntries(server.rows.map(({ id, x }) => [id, x])),
    teammatePuts(id, x, { noticed = false } = {}) {
      server.rows = [...server.rows.filter((row) => row.id !== id), turbine(id, x, ++server.revision)];
      if (noticed) cached = server.rows;
    },
  };
}

const east =
  (metres) =>
  ({ x }) => ({ x: x + metres });

describe("LayoutEditor", () => {
  it("shows quick edits at once and saves them without a conflict with itself", async () => {
    const { editor, shown, saved } = setUp();
    editor.update("", [shown()[0]], east(10));
    const last = editor.update("", [shown()[0]], east(10));
    expect(shown()[0].x).toBe(20);
    await last;
    expect(saved()).toEqual({ T01: 20, T02: 500 });
    expect(editor.state()).toEqual({ pending: [], conflicts: [] });
  });

  it.each([true, false])("holds back a move that began before a teammate's (noticed: %s)", async (noticed) => {
    const { editor, shown, saved, teammatePuts } = setUp();
    const grabbed = shown();
    teammatePuts("T01", 77, { noticed });
    await editor.update("", grabbed, east(10));
    expect(saved()).toEqual({ T01: 77, T02: 510 });
    expect(editor.state().conflicts).toMatchObject([{ id: "T01", by: "ben", mine: { x: 10 }, theirs: { x: 77 } }]);
    await editor.resolve("mine");
    expect(saved()).toEqual({ T01: 10, T02: 510 });
  });

  it("undoes and redoes a move, a renaming and a deletion", async () => {
    const { editor, undoStack, shown, saved } = setUp();
    await editor.update("", [shown()[0]], east(10));
    await editor.update("", [shown()[0]], () => ({ id: "West" }));
    await editor.remove("", shown());
    for (const _ of [1, 2, 3]) await undoStack.undo();
    expect(saved()).toEqual({ T01: 0, T02: 500 });
    for (const _ of [1, 2]) await undoStack.redo();
    expect(saved()).toEqual({ West: 10, T02: 500 });
  });

  it("does not undo over a teammate's later move", async () => {
    const { editor, undoStack, shown, saved, teammatePuts } = setUp();
    await editor.update("", [shown()[0]], east(10));
    teammatePuts("T01", 77, { noticed: true });
    await undoStack.undo();
    await editor.resolve("theirs");
    expect(saved().T01).toBe(77);
  });

  it("undoes its own addition when a teammate took the name that it had guessed", async () => {
    const { editor, undoStack, saved, teammatePuts } = setUp();
    teammatePuts("T03", 77);
    const adding = editor.add("", [{ x: 900, y: 0, type: "A" }]);
    await undoStack.undo();
    expect(await adding).toEqual(["T04"]);
    expect(saved()).toEqual({ T01: 0, T02: 500, T03: 77 });
  });

  it("keeps an edit that could not be sent, to try again", async () => {
    const { server, editor, undoStack, failures, shown, saved } = setUp();
    server.down = true;
    await editor.update("", [shown()[0]], east(10));
    expect([shown()[0].x, undoStack.state().done]).toEqual([0, []]);
    server.down = false;
    await failures[0]();
    expect(saved().T01).toBe(10);
  });
});
