import { lazy } from "react";
import type { Feature } from "../app";

export default {
  pages: [{ path: "/", title: "Projects", component: lazy(() => import("./ProjectList")) }],
} satisfies Feature;
