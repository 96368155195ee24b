import { Grip } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [{ id: "layout", title: "Layout", icon: Grip, order: 110, component: lazy(() => import("./LayoutPanel")) }],
  layers: [
    { id: "editing", component: lazy(() => import("./EditingLayer")) },
    { id: "rings", title: "Spacing rings", hiddenAtFirst: true, component: lazy(() => import("./SpacingRings")) },
  ],
} satisfies Feature;
