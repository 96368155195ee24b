import { Columns2 } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  views: [
    { id: "compare", title: "Compare", icon: Columns2, fullPage: true, component: lazy(() => import("./ComparePage")) },
  ],
} satisfies Feature;
