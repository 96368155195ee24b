import { Power } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "shutdown",
      title: "Shutdown",
      icon: Power,
      order: 300,
      wide: true,
      component: lazy(() => import("./ShutdownPanel")),
    },
  ],
} satisfies Feature;
