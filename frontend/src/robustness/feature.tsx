import { Radar } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "robustness",
      title: "Robustness",
      icon: Radar,
      order: 310,
      component: lazy(() => import("./RobustnessPanel")),
    },
  ],
} satisfies Feature;
