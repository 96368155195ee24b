import { useCallback, useMemo } from "react";
import { useTurbineMarks, useWorkspace } from "../app";
import { type Draw, Drawing, Legend, type Point } from "../map";
import { format, INK, Swatches } from "../ui";
import { type RotorsInWind, STATES } from "./rotors";
import { WindArrow } from "./WindArrow";

const STRONG_DEFICIT = 0.2;

/** Marks each rotor clear, partial or full, and draws each wake from its source to the rotors that it cuts. */
export function OverlapLayer({ wind }: { wind: RotorsInWind }) {
  const { scenario, selection, toLatLng } = useWorkspace();
  const rotors = useMemo(() => new Map(wind.rotors.map((rotor) => [rotor.id, rotor])), [wind]);

  useTurbineMarks(
    useCallback(
      (id: string) => {
        const rotor = rotors.get(id);
        if (!rotor) return undefined;
        const { label, colour } = STATES[rotor.state];
        return { colour, note: `${label}, imbalance ${format.percent(100 * rotor.imbalance)}` };
      },
      [rotors],
    ),
  );

  const draw = useCallback<Draw>(
    (context, map) => {
      const places = new Map(scenario.turbines.map((turbine) => [turbine.id, turbine]));
      const angle = (wind.grid_direction * Math.PI) / 180;
      function trace(corners: [Point, number][]) {
        context.beginPath();
        for (const [{ x, y }, rightM] of corners) {
          const beside = { x: x - rightM * Math.cos(angle), y: y + rightM * Math.sin(angle) };
          const pixel = map.latLngToContainerPoint(toLatLng(beside));
          context.lineTo(pixel.x, pixel.y);
        }
      }
      for (const rotor of rotors.values()) {
        const target = places.get(rotor.id);
        if (!target) continue;
        const emphasis = selection.size === 0 ? 1 : selection.has(rotor.id) ? 2.5 : 0.35;
        for (const cut of rotor.cuts) {
          const [source, sourceM] = [places.get(cut.source), rotors.get(cut.source)?.radius_m ?? 0];
          if (!source) continue;
          context.globalAlpha = emphasis * (0.04 + 0.2 * Math.min(1, cut.deficit / STRONG_DEFICIT));
          context.fillStyle = STATES[cut.covered < 1 ? "partial" : "full"].colour;
          trace([
            [source, -sourceM],
            [source, sourceM],
            [target, cut.right_m + cut.radius_m],
            [target, cut.right_m - cut.radius_m],
          ]);
          context.fill();
        }
        Object.assign(context, { globalAlpha: 1, strokeStyle: INK, lineWidth: 2 });
        trace([
          [target, -rotor.radius_m],
          [target, rotor.radius_m],
        ]);
        context.stroke();
      }
    },
    [scenario.turbines, rotors, selection, toLatLng, wind.grid_direction],
  );

  return (
    <>
      <Drawing draw={draw} pane="overlayPane" />
      <WindArrow directionDeg={wind.direction} speedMs={wind.speed} />
      <Legend title="Rotors and wakes">
        <Swatches
          items={[
            ...Object.values(STATES),
            { label: "Wake on part of a rotor", colour: STATES.partial.colour, shape: "area" },
            { label: "Wake on a whole rotor", colour: STATES.full.colour, shape: "area" },
          ]}
        />
      </Legend>
    </>
  );
}
