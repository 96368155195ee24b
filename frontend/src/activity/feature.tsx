import { MessagesSquare } from "lucide-react";
import { lazy } from "react";
import type { Feature } from "../app";

export default {
  panels: [
    {
      id: "activity",
      title: "Activity",
      icon: MessagesSquare,
      order: 400,
      component: lazy(() => import("./ActivityPanel")),
    },
  ],
  layers: [{ id: "comments", title: "Pinned comments", component: lazy(() => import("./CommentPins")) }],
} satisfies Feature;
