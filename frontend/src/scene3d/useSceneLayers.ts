import { useMemo } from "react";
import type { Schemas } from "../api";
import { useWorkspace } from "../app";
import { colourPainter, contourPainter, shadePainter } from "../flow/painters";
import { useContours } from "../flow/queries";
import { elevationScale, type Shown } from "../flow/scales";
import { ACCENT } from "../ui";
import { type Block, landMeshes, landTexture, zonePainter } from "./land";
import { landLayers, streamlineLayer, turbineLayers, wakeLayers } from "./layers";

export interface SceneParts {
  block: Block;
  relief: Schemas["Relief"] | undefined;
  turbines: Schemas["Scene"]["turbines"];
  streamlines: Schemas["WindField"]["streamlines"] | undefined;
  /** Colours for the ground in place of its elevation. */
  draped: Shown | undefined;
  wakes: boolean;
}

/** Each part is made again only when its own inputs change, so turning the dial leaves the land alone. */
export function useSceneLayers({ block, relief, turbines, streamlines, draped, wakes }: SceneParts) {
  const { zones, selection, scenario } = useWorkspace();
  const contours = useContours().data;
  const elevation = relief?.elevation_m ?? undefined;
  const shade = relief?.shade ?? undefined;

  const meshes = useMemo(() => landMeshes(block, elevation), [block, elevation]);
  const [tint, ...over] = useMemo(
    () => [
      elevation && colourPainter(elevation, elevationScale(elevation), () => 1),
      shade && shadePainter(shade),
      contours && contourPainter(contours, false),
      zonePainter(zones),
    ],
    [elevation, shade, contours, zones],
  );
  const [shadows, lines, outlines] = over;
  const land = useMemo(() => {
    const colours = draped && colourPainter(draped.grid, draped.scale, draped.opacity);
    return landLayers(meshes, landTexture(block, scenario.roughness_m, [tint, colours, shadows, lines, outlines]));
  }, [block, scenario.roughness_m, meshes, draped, tint, shadows, lines, outlines]);

  const machines = useMemo(() => turbineLayers(turbines, block, selection), [turbines, block, selection]);
  const tubes = useMemo(
    () => (wakes ? wakeLayers(turbines, block, selection) : []),
    [wakes, turbines, block, selection],
  );
  const flow = useMemo(
    () => (streamlines ? [streamlineLayer(streamlines, block, draped ? "#ffffff" : ACCENT)] : []),
    [streamlines, block, draped],
  );
  return useMemo(
    () => [...land, ...machines.slice(0, -1), ...flow, ...tubes, ...machines.slice(-1)],
    [land, machines, flow, tubes],
  );
}
