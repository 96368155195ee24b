import { useEffect, useRef } from "react";
import { useWorkspace, type Workspace } from "../app";
import { useMap } from "../map";
import { selectionActions } from "./actions";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const TURNS_DEG: Record<string, number> = { "[": -1, "]": 1, "{": -10, "}": 10 };

function actionFor(event: KeyboardEvent, workspace: Workspace, map: HTMLElement): (() => unknown) | undefined {
  const onMap = event.target === map;
  const { scenario, undoStack, canEdit, isEditor, selection, select, tool, setTool } = workspace;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    if (isEditor && key === "z") return event.shiftKey ? undoStack.redo : undoStack.undo;
    if (isEditor && key === "y") return undoStack.redo;
    return onMap && key === "a" ? () => select(scenario.turbines.map(({ id }) => id)) : undefined;
  }
  if (key === "m") return () => map.focus();
  if (key === "escape") return tool === "select" ? () => select([]) : () => setTool("select");
  if (!canEdit || !selection.size || tool !== "select") return;
  const { shift, rotate, remove } = selectionActions(workspace);
  if (key === "delete" || (onMap && key === "backspace")) return remove;
  if (key in TURNS_DEG) return () => rotate(TURNS_DEG[key]);
  const stepM = event.shiftKey ? 100 : 10;
  if (onMap && event.key in ARROWS) return () => shift(stepM * ARROWS[event.key][0], stepM * ARROWS[event.key][1]);
}

export function useShortcuts() {
  const map = useMap();
  const workspace = useRef<Workspace>(null);
  workspace.current = useWorkspace();
  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      const target = event.target as HTMLElement;
      const typing = target.closest(
        "input:not([type=radio], [type=checkbox]), textarea, select, dialog, .menu:has(.menu-list)",
      );
      const action = !typing && workspace.current && actionFor(event, workspace.current, map.getContainer());
      if (!action) return;
      // Leaflet would pan on the same arrow keys.
      event.stopPropagation();
      event.preventDefault();
      action();
    }
    document.addEventListener("keydown", onKey, true);
    return () => document.removeEventListener("keydown", onKey, true);
  }, [map]);
}
