import * as L from "leaflet";
import { useWorkspace } from "../app";
import { Legend, plainText, useLeafletLayer } from "../map";
import { format, INK, Swatches } from "../ui";
import "./site.css";

const SIZE_PX = 11;

export default function MastLayer() {
  const { scenario, toLatLng } = useWorkspace();
  const { x, y, height } = scenario.wind;
  useLeafletLayer(() => {
    if (x == null || y == null) return null;
    const icon = L.divIcon({ className: "mast-marker", iconSize: [SIZE_PX, SIZE_PX] });
    const label = height ? `Mast, ${format.length(height)}` : "Mast";
    return L.marker(toLatLng({ x, y }), { icon, keyboard: false }).bindTooltip(plainText(label));
  }, [x, y, height, toLatLng]);
  return (
    <Legend title="Wind data">
      <Swatches items={[{ label: "Mast", colour: INK, shape: "square" }]} />
    </Legend>
  );
}
