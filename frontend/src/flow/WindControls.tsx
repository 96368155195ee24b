import { useWorkspace } from "../app";
import { format, NumberField, Slider } from "../ui";
import { Dial } from "./Dial";

/** The direction and speed that the map, the 3D view and the studies share. */
export function WindControls({ compact }: { compact?: boolean }) {
  const { rose, directionDeg, setDirectionDeg, speedMs, setSpeedMs } = useWorkspace();
  return (
    <div className={compact ? "wind-controls compact" : "wind-controls"}>
      <Dial {...{ rose, directionDeg }} onChange={setDirectionDeg} size={compact ? 116 : 140} />
      <div className="stack grow">
        {!compact && (
          <NumberField
            label="Wind from"
            unit="°"
            min={0}
            max={360}
            value={directionDeg}
            onChange={(value) => setDirectionDeg(value % 360)}
          />
        )}
        <Slider
          label="Wind speed"
          hideLabel={compact}
          min={1}
          max={30}
          step={0.5}
          value={speedMs}
          onChange={setSpeedMs}
          format={format.speed}
        />
      </div>
    </div>
  );
}
