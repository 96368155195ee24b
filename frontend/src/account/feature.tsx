import { lazy } from "react";
import type { Feature } from "../app";

export default {
  pages: [
    { path: "/sign-in", open: true, component: lazy(() => import("./SignIn")) },
    { path: "/reset/:uid/:token", open: true, component: lazy(() => import("./ResetPassword")) },
    { path: "/join/:secret", open: true, component: lazy(() => import("./Join")) },
    { path: "/teams/:id?", title: "Teams", component: lazy(() => import("./Teams")) },
    { path: "/account", component: lazy(() => import("./Account")) },
  ],
} satisfies Feature;
