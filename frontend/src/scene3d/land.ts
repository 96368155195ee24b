/** The site as a block cut out of the land, in metres from the middle of its top. */

import type { Zone } from "../api";
import { type GridLayer, sample } from "../flow/grid";
import { type Painter, pathThrough } from "../flow/painters";
import { type Point, ZONE_STYLES } from "../map";
import { type Mesh, meshOf, type Vector, type Vertex } from "./mesh";

const MOST_CELLS_A_SIDE = 220;
const TEXTURE_PX = 2048;
const BASE_SHARE = 0.02;
const [BARE_GROUND, WATER] = ["#c9d6c3", "#b3d3e6"];
const ROUGHEST_WATER_M = 0.001;

/** The middle and the sides of the block. */
export interface Block extends Point {
  widthM: number;
  depthM: number;
}

export function blockOf({ x0, y0, dx, dy, nx, ny }: GridLayer): Block {
  const [widthM, depthM] = [(nx - 1) * dx, (ny - 1) * dy];
  return { x: x0 + widthM / 2, y: y0 + depthM / 2, widthM, depthM };
}

export function landMeshes(block: Block, elevation: GridLayer | undefined): { top: Mesh; sides: Mesh } {
  const { widthM, depthM } = block;
  const cellM = elevation ? Math.max(widthM / MOST_CELLS_A_SIDE, depthM / MOST_CELLS_A_SIDE, elevation.dx) : widthM;
  const shares = (sideM: number) => {
    const cells = Math.ceil(sideM / cellM);
    return Array.from({ length: cells + 1 }, (_, n) => n / cells);
  };
  const top = shares(depthM).map((v) =>
    shares(widthM).map((u): Vertex => {
      const [x, y] = [(u - 0.5) * widthM, (v - 0.5) * depthM];
      return { at: [x, y, elevation ? sample(elevation, { x: block.x + x, y: block.y + y }) : 0], uv: [u, 1 - v] };
    }),
  );
  const lowestM = Math.min(...top.map((row) => Math.min(...row.map(({ at }) => at[2]))));
  const base = ({ at }: Vertex) => ({ at: [at[0], at[1], lowestM - BASE_SHARE * Math.max(widthM, depthM)] as Vector });
  const edges = [
    top[0],
    top.map((row) => row[row.length - 1]),
    top[top.length - 1].toReversed(),
    top.map((row) => row[0]).toReversed(),
  ];
  return { top: meshOf([top]), sides: meshOf(edges.map((edge) => [edge.map(base), edge])) };
}

export function landTexture(
  block: Block,
  roughnessM: number,
  painters: readonly (Painter | undefined)[],
): HTMLCanvasElement {
  const metresPerPixel = Math.max(block.widthM, block.depthM) / TEXTURE_PX;
  const [width, height] = [block.widthM, block.depthM].map((sideM) => Math.round(sideM / metresPerPixel));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (!context) return canvas;
  context.fillStyle = roughnessM <= ROUGHEST_WATER_M ? WATER : BARE_GROUND;
  context.fillRect(0, 0, width, height);
  context.transform(width / block.widthM, 0, 0, -height / block.depthM, width / 2, height / 2);
  for (const paint of painters) {
    context.save();
    // The texture is seen at about half its size, so lines are drawn twice as wide.
    paint?.(context, block, 2 * metresPerPixel);
    context.restore();
  }
  return canvas;
}

/** Every run of positions in GeoJSON coordinates, however deeply they are nested. */
function linesIn(coordinates: unknown[]): number[][][] {
  if (typeof coordinates[0] === "number") return [[coordinates as number[]]];
  const parts = coordinates as unknown[][];
  return typeof parts[0]?.[0] === "number" ? [parts as number[][]] : parts.flatMap(linesIn);
}

export function zonePainter(zones: readonly Zone[]): Painter {
  return (context, origin, metresPerPixel) => {
    for (const zone of zones) {
      const { type, coordinates = [] } = zone.geometry_xy as { type: string; coordinates?: unknown[] };
      const lines = linesIn(coordinates);
      const path = zone.radius_m > 0 ? new Path2D() : pathThrough(lines, origin);
      if (zone.radius_m > 0)
        path.arc(lines[0][0][0] - origin.x, lines[0][0][1] - origin.y, zone.radius_m, 0, 2 * Math.PI);
      const { color, weight, fillOpacity } = ZONE_STYLES[zone.role];
      Object.assign(context, {
        strokeStyle: color,
        fillStyle: color,
        lineWidth: weight * metresPerPixel,
        globalAlpha: 0.85,
      });
      context.stroke(path);
      context.globalAlpha = fillOpacity;
      if (zone.radius_m > 0 || type.endsWith("Polygon")) context.fill(path, "evenodd");
    }
  };
}
