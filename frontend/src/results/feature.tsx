import { ChartColumn } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    { id: "results", title: "Results", icon: ChartColumn, order: 200, component: lazy(() => import("./ResultsPanel")) },
  ],
} satisfies Feature;
