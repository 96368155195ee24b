import { FileText } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    { id: "reports", title: "Reports", icon: FileText, order: 410, component: lazy(() => import("./ReportsPanel")) },
  ],
} satisfies Feature;
