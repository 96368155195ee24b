import { Blend } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "partial-wake",
      title: "Partial wake",
      icon: Blend,
      order: 320,
      component: lazy(() => import("./PartialWakePanel")),
    },
  ],
} satisfies Feature;
