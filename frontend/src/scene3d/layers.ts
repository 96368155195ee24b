/** The deck.gl layers of the view. Positions are metres east and north of `origin`, and altitude. */

import type { Color, Layer } from "@deck.gl/core";
import { PathLayer, ScatterplotLayer, TextLayer } from "@deck.gl/layers";
import { SimpleMeshLayer } from "@deck.gl/mesh-layers";
import type { Schemas } from "../api";
import { WAKE_SCALE } from "../flow/scales";
import type { Point } from "../map";
import { ACCENT, INK, NEUTRAL, rgb } from "../ui";
import { type Mesh, meshOf, tube, type Vector } from "./mesh";
import { ROTOR, TOWER, yawDeg } from "./turbineMeshes";

export type SceneTurbine = Schemas["SceneTurbine"];

const RAMP_PX = 128;
const NAME_ALL_UP_TO = 40;
const SEE_THROUGH = { depthWriteEnabled: false } as const;
const PAINT = { ambient: 0.72, diffuse: 0.4, shininess: 24, specularColor: [20, 20, 20] as [number, number, number] };

const local = (origin: Point, [x, y, z]: readonly number[]): [number, number, number] => [
  x - origin.x,
  y - origin.y,
  z,
];

function whole(id: string, mesh: Mesh, props: Partial<ConstructorParameters<typeof SimpleMeshLayer>[0]>) {
  return new SimpleMeshLayer({ id, mesh, data: [null], getPosition: [0, 0, 0], getColor: [255, 255, 255], ...props });
}

export function landLayers(land: { top: Mesh; sides: Mesh }, texture: HTMLCanvasElement): Layer[] {
  return [
    whole("land", land.top, { texture, material: false, textureParameters: { maxAnisotropy: 4 } }),
    whole("land-sides", land.sides, { getColor: [139, 128, 113], material: PAINT }),
  ];
}

export function turbineLayers(
  turbines: readonly SceneTurbine[],
  origin: Point,
  selection: ReadonlySet<string>,
): Layer[] {
  const above = (turbine: SceneTurbine, heightM: number) =>
    local(origin, [turbine.x, turbine.y, turbine.elevation_m + heightM]);
  const hub = (turbine: SceneTurbine) => above(turbine, turbine.hub_height_m);
  const getColor = (turbine: SceneTurbine): Color =>
    selection.has(turbine.id) ? rgb(ACCENT) : turbine.neighbour ? rgb(NEUTRAL) : [255, 255, 255];
  const parts = { data: turbines, getColor, material: PAINT, pickable: true, updateTriggers: { getColor: selection } };
  return [
    new SimpleMeshLayer<SceneTurbine>({
      ...parts,
      id: "towers",
      mesh: TOWER,
      getPosition: (turbine) => above(turbine, 0),
      getScale: ({ diameter_m, hub_height_m }) => [diameter_m, diameter_m, hub_height_m],
    }),
    new SimpleMeshLayer<SceneTurbine>({
      ...parts,
      id: "rotors",
      mesh: ROTOR,
      getPosition: hub,
      getScale: ({ diameter_m }) => [diameter_m, diameter_m, diameter_m],
      getOrientation: (turbine, { index }) => [0, yawDeg(turbine.facing_deg), 47 * index],
    }),
    // Blades are too thin to click, so a clear disc over the rotor takes the pointer.
    new ScatterplotLayer<SceneTurbine>({
      id: "targets",
      data: turbines,
      getPosition: hub,
      getRadius: (turbine) => turbine.diameter_m / 2,
      radiusMinPixels: 8,
      billboard: true,
      getFillColor: [0, 0, 0, 0],
      pickable: true,
      parameters: SEE_THROUGH,
    }),
    new TextLayer<SceneTurbine>({
      id: "names",
      data: turbines.filter(({ id }) => turbines.length <= NAME_ALL_UP_TO || selection.has(id)),
      getText: (turbine) => turbine.id,
      getPosition: (turbine) => above(turbine, turbine.hub_height_m + turbine.diameter_m / 2),
      getPixelOffset: [0, -9],
      getSize: 10.5,
      getColor: ({ id }) => (selection.has(id) ? [255, 255, 255] : rgb(INK)),
      getBackgroundColor: ({ id }) => (selection.has(id) ? rgb(ACCENT) : [255, 255, 255, 175]),
      background: true,
      backgroundPadding: [3, 1],
      backgroundBorderRadius: 3,
      characterSet: "auto",
      fontFamily: '"Inter Variable", sans-serif',
      fontWeight: 600,
      fontSettings: { fontSize: 24 },
      parameters: { depthCompare: "always" },
    }),
  ];
}

/** The wake scale's colours, which thin out as a wake recovers. */
function wakeRamp(): ImageData {
  const ramp = new ImageData(RAMP_PX, 1);
  for (let n = 0; n < RAMP_PX; n++) {
    const share = n / (RAMP_PX - 1);
    ramp.data.set([...rgb(WAKE_SCALE(share * WAKE_SCALE.max)), 150 * share ** 0.6], 4 * n);
  }
  return ramp;
}

const WAKE_RAMP = wakeRamp();

/** With a selection, the other wakes are dimmed. */
export function wakeLayers(turbines: readonly SceneTurbine[], origin: Point, selection: ReadonlySet<string>): Layer[] {
  const sides = turbines.length > 200 ? 6 : 14;
  return [false, true].flatMap((chosen) => {
    const sheets = turbines.flatMap(({ id, wake }) => {
      if (!wake || selection.has(id) !== chosen) return [];
      const last = wake.deficit.length - 1;
      const shares = wake.deficit.map((deficit, n) => (n === last ? 0 : (100 * deficit) / WAKE_SCALE.max));
      return [
        tube(
          wake.centre.map((point): Vector => local(origin, point)),
          wake.radius_m,
          sides,
          shares,
        ),
      ];
    });
    if (!sheets.length) return [];
    return whole(chosen ? "selected-wakes" : "wakes", meshOf(sheets), {
      texture: WAKE_RAMP,
      material: PAINT,
      opacity: selection.size && !chosen ? 0.06 : 1,
      // Only a tube's far wall is drawn, so that it does not veil the rotor inside it.
      parameters: { ...SEE_THROUGH, cullMode: "front" },
    });
  });
}

export function streamlineLayer(lines: Schemas["WindField"]["streamlines"], origin: Point, colour: string): Layer {
  return new PathLayer<(typeof lines)[number]>({
    id: "streamlines",
    data: lines,
    getPath: (line) => line.map((point) => local(origin, point)),
    getColor: [...rgb(colour), 120],
    getWidth: 1.2,
    widthUnits: "pixels",
    billboard: true,
    parameters: SEE_THROUGH,
  });
}
