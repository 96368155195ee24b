import { useCallback } from "react";
import { useWorkspace } from "../app";
import { type Draw, Drawing, Legend, pixelsPerMetre, type TurbineSymbol } from "../map";
import { MUTED, Swatches } from "../ui";
import { typeOf } from "./actions";
import { stepped } from "./geometry";

/** A smaller ring would lie under its turbine's symbol. */
const LEAST_VISIBLE_PX = 4;
export const RINGS_LAYER = { id: "rings", hiddenAtFirst: true };

/** Half the least spacing around each turbine: two rings may touch, but not overlap. */
export function Rings({ turbines }: { turbines: readonly TurbineSymbol[] }) {
  const { scenario, toLatLng } = useWorkspace();
  const draw = useCallback<Draw>(
    (context, map) => {
      const { spacing = 0 } = scenario.settings;
      const { along, across, direction } =
        typeof spacing === "number" ? { along: spacing, across: spacing, direction: 0 } : spacing;
      if (!turbines.length) return;
      const [tail, tip] = [turbines[0], stepped(turbines[0], direction, 1000)].map((point) =>
        map.project(toLatLng(point)),
      );
      const angle = Math.atan2(tip.y - tail.y, tip.x - tail.x);
      const scale = pixelsPerMetre(map);
      context.strokeStyle = MUTED;
      context.globalAlpha = 0.6;
      turbines.forEach((turbine, n) => {
        const { x, y } = map.latLngToContainerPoint(toLatLng(turbine));
        const radiusPx = (scale * (typeOf(scenario, scenario.turbines[n].type)?.diameter_m ?? 0)) / 2;
        if (along * radiusPx < LEAST_VISIBLE_PX) return;
        context.beginPath();
        context.ellipse(x, y, along * radiusPx, across * radiusPx, angle, 0, 2 * Math.PI);
        context.stroke();
      });
    },
    [turbines, scenario, toLatLng],
  );
  return <Drawing draw={draw} pane="overlayPane" />;
}

/** The rings themselves belong to the editing layer, so that they follow a drag. */
export default function RingsLegend() {
  return (
    <Legend title="Spacing">
      <Swatches items={[{ label: "May touch, not overlap", colour: MUTED, shape: "ring" }]} />
    </Legend>
  );
}
