import { ChartCandlestick } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "uncertainty",
      title: "Uncertainty",
      icon: ChartCandlestick,
      order: 330,
      wide: true,
      component: lazy(() => import("./UncertaintyPanel")),
    },
  ],
} satisfies Feature;
