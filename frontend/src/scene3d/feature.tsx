import { Box } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  views: [{ id: "3d", title: "3D", icon: Box, component: lazy(() => import("./SceneView")) }],
} satisfies Feature;
