import { useGet } from "../api";
import { useWorkspace } from "../app";
import { Failed, NumberField, SelectField } from "../ui";
import { StoredChoice } from "./StoredChoice";
import { ChooseFiles } from "./uploads/FileIntake";
import { useSave } from "./useSave";

const FLOW_MODELS = [
  { value: "linear", label: "Linear flow model" },
  { value: "flat", label: "None: the same wind everywhere" },
] as const;

export function TerrainStep() {
  const { project, scenario, canEdit } = useWorkspace();
  const save = useSave();
  const params = { path: { project_id: project.id } };
  const terrains = useGet("/api/v1/projects/{project_id}/terrains/", params);
  const flows = useGet("/api/v1/projects/{project_id}/flows/", params);
  const mapped = terrains.data?.find(({ id }) => id === scenario.terrain)?.has_roughness_map;
  return (
    <>
      <Failed error={terrains.error ?? flows.error} />
      <StoredChoice
        label="Terrain"
        kind="terrain"
        none="Flat ground"
        rows={terrains.data ?? []}
        value={scenario.terrain}
        onChange={(terrain) => save({ terrain })}
      />
      {canEdit && <ChooseFiles label="Add a terrain file" />}
      {!terrains.data?.length && (
        <p className="help">
          GeoTIFF, .asc, .hgt, Surfer .grd or WAsP .map; or a flow field from CFD. Offshore, leave it flat.
        </p>
      )}
      <NumberField
        label="Roughness length"
        unit="m"
        min={0.00001}
        max={5}
        help={`${mapped ? "Of the far field; the terrain has its own map. " : ""}Water 0.0002, grass 0.03, hedges 0.1, forest 0.8.`}
        value={scenario.roughness_m}
        onChange={(roughness_m) => save({ roughness_m })}
        disabled={!canEdit}
      />
      <StoredChoice
        label="Flow field from CFD"
        kind="flow"
        none="None"
        rows={flows.data?.filter(({ computed }) => !computed) ?? []}
        value={scenario.flow}
        onChange={(flow) => save({ flow })}
      />
      {scenario.terrain !== null && scenario.flow === null && (
        <SelectField
          label="Wind over the terrain"
          help="The linear model gives speed-up and turning. It holds for slopes below about 0.3."
          options={FLOW_MODELS}
          value={scenario.flow_model}
          onChange={(flow_model) => save({ flow_model })}
          disabled={!canEdit}
        />
      )}
    </>
  );
}
