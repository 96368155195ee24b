import { lazy } from "react";
import type { Feature } from "../app";

export default {
  pages: [{ path: "/turbines", title: "Turbines", component: lazy(() => import("./CataloguePage")) }],
} satisfies Feature;
