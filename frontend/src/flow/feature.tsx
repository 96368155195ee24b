import { Wind } from "lucide-react";
import { lazy } from "react";
import type { Feature, Workspace } from "../app";
import { hasTerrain, hasWind } from "./queries";

const terrain = (name: "ReliefLayer" | "ContourLayer" | "BuildableLayer") =>
  lazy(async () => ({ default: (await import("./TerrainLayers"))[name] }));
const wind = (name: "WindLayer" | "ResourceLayer") =>
  lazy(async () => ({ default: (await import("./WindLayers"))[name] }));

/** While the Flow panel is open, it chooses and draws these itself. */
const windBesidePanels = (workspace: Workspace) => hasWind(workspace) && workspace.panel !== "flow";

export default {
  panels: [{ id: "flow", title: "Flow", icon: Wind, order: 210, component: lazy(() => import("./FlowPanel")) }],
  layers: [
    { id: "relief", title: "Shaded relief", available: hasTerrain, component: terrain("ReliefLayer") },
    { id: "contours", title: "Contours", available: hasTerrain, component: terrain("ContourLayer") },
    {
      id: "resource",
      title: "Wind resource",
      hiddenAtFirst: true,
      available: windBesidePanels,
      component: wind("ResourceLayer"),
    },
    {
      id: "wind",
      title: "Wind and wakes",
      hiddenAtFirst: true,
      available: windBesidePanels,
      component: wind("WindLayer"),
    },
    {
      id: "buildable",
      title: "Buildable area",
      hiddenAtFirst: true,
      available: ({ scenario }) => !scenario.missing.includes("boundary"),
      component: terrain("BuildableLayer"),
    },
  ],
} satisfies Feature;
