import { BrainCircuit } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "learned-wake",
      title: "Learned wake",
      icon: BrainCircuit,
      order: 340,
      wide: true,
      component: lazy(() => import("./LearnedWakePanel")),
    },
  ],
} satisfies Feature;
