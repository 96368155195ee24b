import { Layers } from "lucide-react";
import { useSession } from "../api";
import { type MapHandle, MapOverlay, SiteMap } from "../map";
import { Checkbox, Guard, Menu } from "../ui";
import { registry } from "./registry";
import { useLayerSwitches, useWorkspace } from "./workspace";

const BASE_MAP = { id: "base", title: "Base map" };

export function WorkspaceMap({ onReady }: { onReady: (handle: MapHandle | null) => void }) {
  const workspace = useWorkspace();
  const { project } = workspace;
  const { isShown, setShown } = useLayerSwitches();
  const layers = registry.layers.filter((layer) => layer.available?.(workspace) ?? true);
  const switches = [...(useSession().tile_url && project.frame.georeferenced ? [BASE_MAP] : []), ...layers];
  return (
    <SiteMap {...{ project, onReady }} viewKey={`project-${project.id}`} hideTiles={!isShown(BASE_MAP)}>
      <MapOverlay at="top-right">
        <div className="map-card">
          <Menu label="Layers" text="Layers" icon={Layers} align="right">
            {switches.map(
              (layer) =>
                layer.title && (
                  <Checkbox
                    key={layer.id}
                    label={layer.title}
                    value={isShown(layer)}
                    onChange={(shown) => setShown(layer, shown)}
                  />
                ),
            )}
          </Menu>
        </div>
      </MapOverlay>
      {layers.filter(isShown).map((layer) => (
        <Guard key={layer.id} name={layer.title ?? "A layer of the map"} loading={null}>
          <layer.component />
        </Guard>
      ))}
    </SiteMap>
  );
}
