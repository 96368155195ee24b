import { createContext, useContext, useEffect } from "react";
import type { Evaluation, Project, Scenario, ScenarioChanges, Zone } from "../api/types";
import type { LayoutEditor } from "../layout/LayoutEditor";
import type { UndoStack } from "../layout/UndoStack";
import type { Placement } from "../map/placement";
import type { RoseSector } from "../ui";
import { useUrlState } from "./url";

export interface Move {
  id: string;
  x: number;
  y: number;
}

/** How a panel wants one turbine drawn. The note joins its tooltip. */
export interface TurbineMark {
  colour: string;
  note?: string;
  crossed?: boolean;
}

export type TurbineMarks = (id: string) => TurbineMark | undefined;

/** What every panel, layer and view of an open scenario shares. */
export interface Workspace extends Placement {
  project: Project;
  /** Its turbines include edits that are still on their way to the server. */
  scenario: Scenario;
  zones: readonly Zone[];
  rose: readonly RoseSector[] | undefined;
  /** Owners and editors may change the project and start runs… */
  isEditor: boolean;
  /** …and change this scenario, unless it is locked. */
  canEdit: boolean;
  updateScenario: (changes: ScenarioChanges | ((now: Scenario) => ScenarioChanges)) => Promise<Scenario>;
  editor: LayoutEditor;
  undoStack: UndoStack;

  /** Follows a drag as it happens. Undefined while inputs are missing. */
  evaluation: Evaluation | undefined;
  /** The evaluation before the latest change. */
  previousEvaluation: Evaluation | undefined;
  evaluationError: Error | null;
  evaluating: boolean;
  /** Evaluates these positions without storing them; null ends the preview. */
  previewMoves: (moves: readonly Move[] | null) => void;

  selection: ReadonlySet<string>;
  /** With `toggle`, flips these turbines and keeps the others. */
  select: (ids: Iterable<string>, toggle?: boolean) => void;
  directionDeg: number;
  setDirectionDeg: (value: number) => void;
  speedMs: number;
  setSpeedMs: (value: number) => void;

  /** What a click on the map does. While it is not "select", turbines ignore the pointer. */
  tool: string;
  setTool: (tool: string) => void;
  marks: TurbineMarks | undefined;
  setMarks: (marks: TurbineMarks | undefined) => void;
  /** The open panel's id, or "". */
  panel: string;
  openPanel: (id: string) => void;
  openScenario: (scenarioId: number, panel?: string) => void;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("There is no open scenario here.");
  return workspace;
}

/** Colours the map's turbines in place of their wake loss, while the caller is shown. Memoise `marks`. */
export function useTurbineMarks(marks: TurbineMarks | undefined) {
  const { setMarks } = useWorkspace();
  useEffect(() => {
    setMarks(marks);
    return () => setMarks(undefined);
  }, [marks, setMarks]);
}

/** Which layers are drawn. The URL lists those that differ from how they start. */
export function useLayerSwitches() {
  const [listed, setListed] = useUrlState("layers", "");
  const flipped = listed.split(".").filter(Boolean);
  type Switchable = { id: string; hiddenAtFirst?: boolean };
  const isShown = (layer: Switchable) => flipped.includes(layer.id) === Boolean(layer.hiddenAtFirst);
  function setShown(layer: Switchable, shown: boolean) {
    const others = flipped.filter((id) => id !== layer.id);
    setListed((shown === Boolean(layer.hiddenAtFirst) ? [...others, layer.id] : others).join("."));
  }
  return { isShown, setShown };
}
