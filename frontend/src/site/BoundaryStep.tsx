import { List, Pentagon } from "lucide-react";
import { navigate } from "wouter/use-browser-location";
import { scenarioPath, searchWith, useWorkspace } from "../app";
import { Button } from "../ui";
import { ChooseFiles } from "./uploads/FileIntake";

export function BoundaryStep() {
  const { project, scenario, zones, isEditor, setTool } = useWorkspace();
  const listZones = () => navigate(scenarioPath(project.id, scenario.id, "layout") + searchWith({ layout: "zones" }));
  function draw() {
    navigate(location.pathname + searchWith({ view: null }), { replace: true });
    setTool("boundary");
  }
  return (
    <>
      <div className="row">
        {isEditor && (
          <Button icon={Pentagon} onClick={draw}>
            Draw a boundary
          </Button>
        )}
        {isEditor && <ChooseFiles label="Add a zones file" />}
        {zones.length > 0 && (
          <Button icon={List} onClick={listZones}>
            Zones and setbacks
          </Button>
        )}
      </div>
      <p className="help">
        GeoJSON, KML, KMZ, a shapefile or a GeoPackage, in any coordinate system. You say which features are the
        boundary and which are exclusions.
      </p>
    </>
  );
}
