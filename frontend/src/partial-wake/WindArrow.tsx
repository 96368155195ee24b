import { ArrowDown } from "lucide-react";
import { MapOverlay } from "../map";
import { format } from "../ui";

/** Says on the map which wind a study is showing. */
export function WindArrow({ directionDeg, speedMs }: { directionDeg: number; speedMs: number }) {
  return (
    <MapOverlay at="top">
      <div className="map-card row" style={{ padding: "6px 10px" }}>
        <ArrowDown size={20} style={{ rotate: `${directionDeg}deg` }} />
        Wind from {directionDeg}° at {format.speed(speedMs)}
      </div>
    </MapOverlay>
  );
}
