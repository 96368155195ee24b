import { SlidersHorizontal } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    { id: "model", title: "Model", icon: SlidersHorizontal, order: 120, component: lazy(() => import("./ModelPanel")) },
  ],
} satisfies Feature;
