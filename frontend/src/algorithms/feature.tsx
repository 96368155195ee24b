import { Trophy } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "algorithms",
      title: "Algorithms",
      icon: Trophy,
      order: 230,
      wide: true,
      component: lazy(() => import("./AlgorithmsPanel")),
    },
  ],
} satisfies Feature;
