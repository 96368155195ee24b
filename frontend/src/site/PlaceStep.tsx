import { useState } from "react";
import { api, write } from "../api";
import { useWorkspace } from "../app";
import { Form, format, Stats, TextField } from "../ui";
import { parsePlace } from "./typed";

export function PlaceStep() {
  const { project, isEditor } = useWorkspace();
  const [place, setPlace] = useState("");
  const [crs, setCrs] = useState("");

  function save() {
    const body = { version: project.version, ...(place.trim() && parsePlace(place)), crs: crs.trim() || undefined };
    return write(api.PATCH("/api/v1/projects/{project_id}/", { params: { path: { project_id: project.id } }, body }));
  }

  const { bounds, frame } = project;
  const [lon, lat] = bounds ? [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2] : [frame.lon, frame.lat];
  const items = [
    { label: "Latitude", value: format.degrees(lat, 3) },
    { label: "Longitude", value: format.degrees(lon, 3) },
  ];
  if (bounds || !isEditor) {
    return (
      <>
        {project.crs && <Stats list items={items} />}
        <p className="help">
          {project.crs
            ? "All positions are metres of this coordinate system. Files in any other are converted to it."
            : "Positions are local metres, with no place on Earth, so there is no base map."}
          {bounds && " It cannot change now that the project holds positions."}
        </p>
      </>
    );
  }
  return (
    <Form action="Set the place" onSubmit={save} disabled={!place.trim() && !crs.trim()}>
      {project.crs && <Stats list items={items} />}
      <TextField
        label="Latitude, longitude"
        placeholder="55.49, 7.84"
        help="In degrees; south and west are negative. Or skip this: the first file with a coordinate system sets it."
        value={place}
        onChange={setPlace}
      />
      <TextField
        label="Coordinate system"
        placeholder="The UTM zone of the place"
        help="Any system in metres, such as EPSG:25832."
        value={crs}
        onChange={setCrs}
      />
    </Form>
  );
}
