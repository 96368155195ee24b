import { lazy } from "react";
import type { Feature } from "../app";

export default {
  layers: [{ id: "coordinates", title: "Coordinate grid", component: lazy(() => import("./CoordinateGrid")) }],
} satisfies Feature;
