import { ChevronRight, Circle, CircleCheck, CircleDashed } from "lucide-react";
import type { ComponentType } from "react";
import { useGet } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { Button, format, Notice } from "../ui";
import { BoundaryStep } from "./BoundaryStep";
import { FileList } from "./FileList";
import { PlaceStep } from "./PlaceStep";
import ProjectIntake from "./ProjectIntake";
import "./site.css";
import { TerrainStep } from "./TerrainStep";
import { TurbineStep } from "./TurbineStep";
import { DropArea } from "./uploads/FileIntake";
import { useLacksMast, WindStep } from "./WindStep";

interface Step {
  id: string;
  title: string;
  /** What has been chosen. */
  chosen?: string | false | null;
  /** What holds without it; or else how the list of missing things names it. */
  otherwise?: string;
  needed?: string;
  Content: ComponentType;
}

const NONE_OPEN = "none";

function useSteps(): Step[] {
  const { project, scenario, zones } = useWorkspace();
  const params = { path: { project_id: project.id } };
  const terrains = useGet("/api/v1/projects/{project_id}/terrains/", params).data;
  const climates = useGet("/api/v1/projects/{project_id}/climates/", params).data;
  const nameOf = (rows: readonly { id: number; name: string }[] | undefined, id: number | null) =>
    id !== null && (rows?.find((row) => row.id === id)?.name ?? "…");
  const parcels = zones.filter((zone) => zone.role === "boundary").length;
  const exclusions = zones.length - parcels;
  const zoneCounts = format.count(parcels, "parcel") + (exclusions ? `, ${format.count(exclusions, "exclusion")}` : "");
  const types = scenario.turbine_types.map(({ name }) => name).join(", ");
  return [
    {
      id: "place",
      title: "Place",
      chosen: project.crs && crsLabel(project.crs),
      otherwise: "Local metres",
      Content: PlaceStep,
    },
    {
      id: "terrain",
      title: "Terrain",
      chosen: nameOf(terrains, scenario.terrain),
      otherwise: "Flat ground",
      Content: TerrainStep,
    },
    { id: "wind", title: "Wind", chosen: nameOf(climates, scenario.climate), needed: "the wind", Content: WindStep },
    { id: "turbine", title: "Turbine", chosen: types, needed: "a turbine type", Content: TurbineStep },
    {
      id: "boundary",
      title: "Boundary",
      chosen: parcels > 0 && zoneCounts,
      needed: "a boundary",
      Content: BoundaryStep,
    },
  ];
}

/** A code as it is; of WKT, its name. */
const crsLabel = (crs: string) => crs.match(/"([^"]+)"/)?.[1] ?? crs;

function WhatNext({ missing }: { missing: readonly string[] }) {
  const { scenario, openPanel } = useWorkspace();
  if (missing.length) return <Notice>{`Still missing: ${new Intl.ListFormat("en-GB").format(missing)}.`}</Notice>;
  if (scenario.turbine_count) return null;
  return (
    <Notice tone="good">
      <div className="stack">
        The site is ready for turbines.
        <div className="row">
          <Button variant="primary" onClick={() => openPanel("optimise")}>
            Find a layout
          </Button>
          <Button onClick={() => openPanel("layout")}>Place them myself</Button>
        </div>
      </div>
    </Notice>
  );
}

export default function SitePanel() {
  const { isEditor } = useWorkspace();
  const steps = useSteps();
  const lacksMast = useLacksMast();
  const [view] = useUrlState("view", "");
  const [asked, setAsked] = useUrlState("step", "");
  // Until the user opens a step, the guide moves on by itself: past the last one that is done.
  const lastDone = steps.findLastIndex((step) => step.chosen);
  const missing = steps.filter((step) => step.needed && !step.chosen);
  const open = asked || (steps[lastDone + 1] ?? missing[0])?.id;
  return (
    <>
      {isEditor && <DropArea>Terrain, wind, turbines, zones or a layout: each is recognised by its content.</DropArea>}
      {isEditor && view && <ProjectIntake />}
      <WhatNext missing={missing.flatMap((step) => step.needed ?? [])} />
      {lacksMast && (
        <Notice tone="warning" action={open !== "wind" && <Button onClick={() => setAsked("wind")}>Set mast</Button>}>
          With no mast, the data count as wind over flat ground. If they were measured here, say where.
        </Notice>
      )}
      <ol className="steps">
        {steps.map(({ id, title, chosen, otherwise, Content }, index) => {
          const Icon = chosen ? CircleCheck : otherwise ? CircleDashed : Circle;
          const next = steps.slice(index + 1).find((step) => !step.chosen);
          return (
            <li key={id} className={chosen ? "done" : undefined}>
              <h3>
                <button
                  type="button"
                  aria-expanded={id === open}
                  onClick={() => setAsked(id === open ? NONE_OPEN : id)}
                >
                  <Icon size={17} />
                  {title}
                  <span className="help truncate grow">{chosen || otherwise || "Missing"}</span>
                  <ChevronRight size={15} />
                </button>
              </h3>
              {id === open && (
                <div className="stack">
                  <Content />
                  {isEditor && missing.length > 0 && next && (chosen || otherwise) && (
                    <div className="row">
                      <Button variant="quiet" icon={ChevronRight} onClick={() => setAsked(next.id)}>
                        {chosen ? "Next:" : "Skip to"} {next.title.toLowerCase()}
                      </Button>
                    </div>
                  )}
                </div>
              )}
            </li>
          );
        })}
      </ol>
      <FileList />
    </>
  );
}
