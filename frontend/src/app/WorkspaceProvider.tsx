import { type ReactNode, useCallback, useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { navigate } from "wouter/use-browser-location";
import { api, call, refresh, useComputed, useGet } from "../api/client";
import { useSession } from "../api/session";
import type { Project, Scenario, Zone } from "../api/types";
import { LayoutEditor } from "../layout/LayoutEditor";
import { UndoStack } from "../layout/UndoStack";
import { placementOf } from "../map/placement";
import { messageOf, toast } from "../ui";
import { keepScenario, patchScenario, scenarioQuery, storedScenario } from "./scenarioQuery";
import { scenarioPath, searchWith, useUrlNumber } from "./url";
import { useEvaluation } from "./useEvaluation";
import { type TurbineMarks, type Workspace, WorkspaceContext } from "./workspace";

const NO_ZONES: Zone[] = [];

/** By user and scenario, so that undo steps and open conflicts survive a look at another scenario. */
const editors = new Map<string, LayoutEditor>();

function useEditor(scenarioId: number): LayoutEditor {
  const key = `${useSession().user?.id}/${scenarioId}`;
  const editor = editors.get(key) ?? editorFor(scenarioId);
  editors.set(key, editor);
  return editor;
}

function editorFor(id: number) {
  const params = { path: { scenario_id: id } };
  return new LayoutEditor(new UndoStack(), {
    stored: () => storedScenario(id).turbines,
    send: async (body) =>
      keepScenario(await call(api.POST("/api/v1/scenarios/{scenario_id}/turbines/", { params, body }))).turbines,
    reload: () => refresh((path) => path === scenarioQuery(id).queryKey[1]),
    report: (error, retry) => toast(`Not saved: ${messageOf(error)}`, "error", { label: "Try again", run: retry }),
  });
}

function useRose({ id, climate, wind }: Scenario) {
  const params = { path: { scenario_id: id } };
  const enabled = climate !== null;
  const { data } = useComputed("/api/v1/scenarios/{scenario_id}/wind-rose/", params, [climate, wind], { enabled });
  return useMemo(() => {
    if (!enabled) return undefined;
    return data?.direction_deg.map((directionDeg, n) => ({
      directionDeg,
      frequency: data.frequency[n],
      meanSpeedMs: data.mean_speed_ms[n],
      classes: data.speed_classes_ms.map((fromMs, c) => ({ fromMs, frequency: data.frequency_by_class[n][c] })),
    }));
  }, [data, enabled]);
}

function useSelection(turbines: Scenario["turbines"]) {
  const [chosen, setChosen] = useState<ReadonlySet<string>>(new Set());
  const selection = useMemo(
    () => new Set(turbines.flatMap(({ id }) => (chosen.has(id) ? id : []))),
    [chosen, turbines],
  );
  const select = useCallback((ids: Iterable<string>, toggle = false) => {
    const named = [...ids];
    setChosen((old) => {
      const next = new Set(toggle ? old : []);
      for (const id of named) if (!(toggle && next.delete(id))) next.add(id);
      return next;
    });
  }, []);
  return { selection, select };
}

interface ProviderProps {
  project: Project;
  stored: Scenario;
  panel: string;
  children: ReactNode;
}

export function WorkspaceProvider({ project, stored: announced, panel, children }: ProviderProps) {
  // The cache announces a save a moment after the editor has let go of it; turbines must not jump back meanwhile.
  const stored = storedScenario(announced.id) ?? announced;
  const editor = useEditor(stored.id);
  const { undoStack } = editor;
  const { pending, conflicts } = useSyncExternalStore(editor.subscribe, editor.state);
  const turbines = useMemo(() => LayoutEditor.applied(stored.turbines, pending.flat()), [stored.turbines, pending]);
  const scenario = useMemo(() => ({ ...stored, turbines }), [stored, turbines]);
  const zones = useGet("/api/v1/projects/{project_id}/zones/", { path: { project_id: project.id } }).data ?? NO_ZONES;
  const rose = useRose(stored);
  const prevailing = rose?.length ? rose.reduce((a, b) => (b.frequency > a.frequency ? b : a)).directionDeg : 270;
  const [directionDeg, setDirectionDeg] = useUrlNumber("direction", Math.round(prevailing));
  const [speedMs, setSpeedMs] = useUrlNumber("speed", 8);
  const [tool, setTool] = useState("select");
  const [marks, setMarks] = useState<TurbineMarks>();
  const isEditor = project.role !== "viewer";

  const unsaved = pending.length > 0 || conflicts.length > 0;
  useEffect(() => {
    if (!unsaved) return;
    const warn = (event: Event) => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [unsaved]);

  const workspace: Workspace = {
    ...useMemo(() => placementOf(project.frame), [project.frame]),
    ...useEvaluation(stored, pending.length > 0),
    ...useSelection(turbines),
    ...{ project, scenario, zones, rose, isEditor, editor, undoStack, panel, tool, setTool, marks },
    ...{ directionDeg, setDirectionDeg, speedMs, setSpeedMs },
    canEdit: isEditor && !stored.locked,
    updateScenario: useCallback((changes) => patchScenario(stored.id, changes), [stored.id]),
    setMarks: useCallback((next) => setMarks(() => next), []),
    openPanel: useCallback(
      (id) => navigate(scenarioPath(project.id, stored.id, id) + searchWith({ view: null })),
      [project.id, stored.id],
    ),
    openScenario: useCallback(
      (id, next) => navigate(scenarioPath(project.id, id, next ?? panel) + searchWith(next ? { view: null } : {})),
      [project.id, panel],
    ),
  };
  return <WorkspaceContext value={workspace}>{children}</WorkspaceContext>;
}
