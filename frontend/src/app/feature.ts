/** What a folder's `feature.tsx` may export by default. Make every component `lazy`, so that the page opens quickly. */

import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";
import type { Workspace } from "./workspace";

/** An entry of the workspace's rail, opening beside the map at `/projects/ID/scenarios/ID/<id>`. */
export interface Panel {
  id: string;
  title: string;
  icon: LucideIcon;
  /** The place in the rail. Each hundred is a group. */
  order: number;
  wide?: boolean;
  component: ComponentType;
}

/** Drawn on the workspace's map, whichever panel is open. It renders its own `Legend`. */
export interface Layer {
  id: string;
  /** With a title the layer can be switched in the map's menu; without one it is always drawn. */
  title?: string;
  hiddenAtFirst?: boolean;
  available?: (workspace: Workspace) => boolean;
  component: ComponentType;
}

/** Takes the map's place, at `?view=<id>`; with `fullPage`, that of the rail and panel too. */
export interface View {
  id: string;
  title: string;
  icon: LucideIcon;
  fullPage?: boolean;
  component: ComponentType;
}

/** A page outside any project. One with a `title` is linked from the top bar. */
export interface Page {
  path: string;
  title?: string;
  /** Needs no sign-in. */
  open?: boolean;
  component: ComponentType;
}

export interface Feature {
  panels?: Panel[];
  layers?: Layer[];
  views?: View[];
  pages?: Page[];
}
