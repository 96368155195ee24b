import { Sparkles } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    { id: "optimise", title: "Optimise", icon: Sparkles, order: 220, component: lazy(() => import("./OptimisePanel")) },
  ],
} satisfies Feature;
