import { Mountain } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [{ id: "site", title: "Site", icon: Mountain, order: 100, component: lazy(() => import("./SitePanel")) }],
  layers: [
    { id: "intake", available: ({ isEditor }) => isEditor, component: lazy(() => import("./ProjectIntake")) },
    {
      id: "mast",
      title: "Mast",
      available: ({ scenario }) => scenario.wind.x != null,
      component: lazy(() => import("./MastLayer")),
    },
  ],
} satisfies Feature;
