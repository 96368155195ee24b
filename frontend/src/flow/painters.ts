/** What lies on the ground, drawn the same way on the map and on the 3D terrain. */

import type { Schemas } from "../api";
import type { Point } from "../map";
import { type ColourScale, rgb } from "../ui";
import type { GridLayer } from "./grid";

/** Draws in metres east and north of `origin`, which keeps the numbers small enough for a canvas. */
export type Painter = (context: CanvasRenderingContext2D, origin: Point, metresPerPixel: number) => void;

type Rgba = readonly [number, number, number, number];

const SHADES = 256;
const FADE_SHARE = 0.04;
export const CONTOUR_COLOUR = "#6b5436";

/** One pixel a node, coloured through a table from `low` to `high`. */
function gridPainter(
  grid: GridLayer,
  low: number,
  high: number,
  colour: (value: number) => Rgba,
  fade = false,
): Painter {
  const { x0, y0, dx, dy, nx, ny, values } = grid;
  const table = Array.from({ length: SHADES }, (_, n) => colour(low + (n / (SHADES - 1)) * (high - low)));
  const image = new ImageData(nx, ny);
  const fadeNodes = fade ? FADE_SHARE * Math.min(nx, ny) : 0;
  values.forEach((value, node) => {
    if (value === null) return;
    const shade = table[Math.round((SHADES - 1) * Math.min(1, Math.max(0, (value - low) / (high - low || 1))))];
    const [column, row] = [node % nx, Math.floor(node / nx)];
    const fromEdge = Math.min(column, row, nx - 1 - column, ny - 1 - row);
    image.data.set(shade, 4 * node);
    if (fromEdge < fadeNodes) image.data[4 * node + 3] *= fromEdge / fadeNodes;
  });
  const canvas = Object.assign(document.createElement("canvas"), { width: nx, height: ny });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return (context, origin) =>
    context.drawImage(canvas, x0 - dx / 2 - origin.x, y0 - dy / 2 - origin.y, nx * dx, ny * dy);
}

export function colourPainter(grid: GridLayer, scale: ColourScale, opacity: (value: number) => number, fade = false) {
  return gridPainter(grid, scale.min, scale.max, (value) => [...rgb(scale(value)), 255 * opacity(value)], fade);
}

/** Cool shadows and warm lights, over whatever colours lie below. */
export function shadePainter(shade: GridLayer): Painter {
  return gridPainter(shade, 0, 160, (light) =>
    light < 100 ? [30, 44, 66, 1.55 * (100 - light)] : [255, 252, 238, 1.9 * (light - 100)],
  );
}

export function pathThrough(lines: Iterable<readonly (readonly number[])[]>, origin: Point): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    path.moveTo(line[0][0] - origin.x, line[0][1] - origin.y);
    for (const [x, y] of line) path.lineTo(x - origin.x, y - origin.y);
  }
  return path;
}

/** Runs `draw` in pixels around a point, with x along `angle` and y down the screen. */
function atPoint(
  context: CanvasRenderingContext2D,
  at: Point,
  angle: number,
  metresPerPixel: number,
  draw: () => void,
) {
  context.save();
  context.translate(at.x, at.y);
  context.rotate(angle);
  context.scale(metresPerPixel, -metresPerPixel);
  draw();
  context.restore();
}

/** Points of a line `spacingM` apart, with its bearing there. */
function* marksAlong(line: readonly (readonly number[])[], origin: Point, firstM: number, spacingM: number) {
  let toNextM = firstM;
  for (let n = 1; n < line.length; n++) {
    const [east, north] = [line[n][0] - line[n - 1][0], line[n][1] - line[n - 1][1]];
    toNextM -= Math.hypot(east, north);
    if (toNextM > 0) continue;
    toNextM = spacingM;
    yield { x: line[n][0] - origin.x, y: line[n][1] - origin.y, angle: Math.atan2(north, east) };
  }
}

const LABEL_EVERY_PX = 900;
const LABEL_APART_PX = 130;

export function contourPainter({ contours }: Schemas["Contours"], labelled: boolean): Painter {
  const majors = contours.filter((contour) => contour.major);
  let paths: { origin: Point; minor: Path2D; major: Path2D } | undefined;
  return (context, origin, metresPerPixel) => {
    if (paths?.origin !== origin) {
      const of = (major: boolean) => contours.flatMap((contour) => (contour.major === major ? contour.lines : []));
      paths = { origin, minor: pathThrough(of(false), origin), major: pathThrough(of(true), origin) };
    }
    Object.assign(context, { strokeStyle: CONTOUR_COLOUR, globalAlpha: 0.3, lineWidth: 0.7 * metresPerPixel });
    context.stroke(paths.minor);
    Object.assign(context, { globalAlpha: 0.5, lineWidth: metresPerPixel });
    context.stroke(paths.major);
    if (!labelled) return;
    Object.assign(context, { globalAlpha: 1, font: '10px "Inter Variable", sans-serif', lineJoin: "round" });
    Object.assign(context, { textAlign: "center", textBaseline: "middle", lineWidth: 2.5 });
    Object.assign(context, { fillStyle: CONTOUR_COLOUR, strokeStyle: "rgb(255 255 255 / 60%)" });
    const placed: Point[] = [];
    const everyM = LABEL_EVERY_PX * metresPerPixel;
    for (const { elevation_m, lines } of majors) {
      for (const mark of lines.flatMap((line) => [...marksAlong(line, origin, everyM / 5, everyM)])) {
        if (placed.some(({ x, y }) => Math.hypot(x - mark.x, y - mark.y) < LABEL_APART_PX * metresPerPixel)) continue;
        placed.push(mark);
        atPoint(context, mark, Math.atan(Math.tan(mark.angle)), metresPerPixel, () => {
          context.strokeText(String(elevation_m), 0, 0);
          context.fillText(String(elevation_m), 0, 0);
        });
      }
    }
  };
}

const ARROW_EVERY_PX = 170;

export function streamlinePainter(lines: Schemas["WindField"]["streamlines"], colour: string): Painter {
  const arrow = new Path2D("M-4.5,-3.2L2,0L-4.5,3.2Z");
  return (context, origin, metresPerPixel) => {
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: metresPerPixel, globalAlpha: 0.6 });
    context.stroke(pathThrough(lines, origin));
    context.globalAlpha = 0.9;
    const everyM = ARROW_EVERY_PX * metresPerPixel;
    lines.forEach((line, n) => {
      for (const mark of marksAlong(line, origin, everyM * (0.25 + (n % 2) / 2), everyM)) {
        atPoint(context, mark, mark.angle, metresPerPixel, () => context.fill(arrow));
      }
    });
  };
}
