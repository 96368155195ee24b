import { Check, ChevronDown, Copy, List, Lock, LockOpen, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { flushSync } from "react-dom";
import { api, call, refresh, write } from "../api";
import { useWorkspace } from "../app/workspace";
import { Dialog, format, Menu, MenuItem, NameDialog, toast, toastError } from "../ui";
import "./projects.css";
import { restoreScenario, ScenarioList } from "./ScenarioList";

export function ScenarioMenu() {
  const { project, scenario, isEditor, canEdit, updateScenario, openScenario } = useWorkspace();
  const [dialog, setDialog] = useState<"rename" | "all">();
  const params = { path: { scenario_id: scenario.id } };
  const close = () => setDialog(undefined);

  async function duplicate() {
    const copy = await write(api.POST("/api/v1/scenarios/{scenario_id}/duplicate/", { params, body: {} }));
    openScenario(copy.id);
  }

  async function remove() {
    const other = project.scenarios.find(({ id }) => id !== scenario.id);
    await call(api.DELETE("/api/v1/scenarios/{scenario_id}/", { params }));
    // Leave first, so that nothing asks for the deleted scenario again.
    if (other) flushSync(() => openScenario(other.id));
    void refresh();
    const run = () => restoreScenario(scenario.id).then(() => openScenario(scenario.id), toastError);
    toast(`Deleted “${scenario.name}”.`, "info", { label: "Bring it back", run });
  }

  const current = (
    <>
      <span className="truncate">{scenario.name}</span>
      <ChevronDown size={15} />
    </>
  );
  return (
    <div className="scenario-menu">
      <Menu label={`Scenario: ${scenario.name}`} text={current}>
        {project.scenarios.map(({ id, name, turbine_count, locked }) => (
          <MenuItem key={id} onClick={() => openScenario(id)}>
            <Check size={15} opacity={id === scenario.id ? 1 : 0} />
            <span className="grow truncate">{name}</span>
            {locked && <Lock size={12} />}
            <span className="help">{format.count(turbine_count, "turbine")}</span>
          </MenuItem>
        ))}
        <hr />
        <MenuItem icon={Copy} disabled={!isEditor} onClick={() => duplicate().catch(toastError)}>
          Duplicate
        </MenuItem>
        <MenuItem icon={Pencil} disabled={!canEdit} onClick={() => setDialog("rename")}>
          Rename…
        </MenuItem>
        <MenuItem
          icon={scenario.locked ? LockOpen : Lock}
          disabled={!isEditor}
          onClick={() => updateScenario({ locked: !scenario.locked }).catch(toastError)}
        >
          {scenario.locked ? "Unlock" : "Lock against edits"}
        </MenuItem>
        <MenuItem icon={Trash2} disabled={!canEdit} onClick={() => remove().catch(toastError)}>
          Delete
        </MenuItem>
        <MenuItem icon={List} onClick={() => setDialog("all")}>
          New and deleted scenarios…
        </MenuItem>
      </Menu>
      {dialog === "rename" && (
        <NameDialog
          title="Rename the scenario"
          name={scenario.name}
          description={scenario.description}
          onClose={close}
          onSubmit={(name, description) => updateScenario({ name, description })}
        />
      )}
      {dialog === "all" && (
        <Dialog title="Scenarios" onClose={close}>
          <ScenarioList project={project} />
        </Dialog>
      )}
    </div>
  );
}
