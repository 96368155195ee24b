import { FileQuestion } from "lucide-react";
import { CurveChart } from "../../catalog/CurveChart";
import { Empty, Stats, WindRose } from "../../ui";
import { factItems } from "./facts";
import { Sketch } from "./Sketch";
import type { Facts, FeatureRole, Preview } from "./types";

/** What was found in the file. */
export function PreviewPane({ preview, roles }: { preview: Preview; roles?: readonly FeatureRole[] | null }) {
  const { kind, format, sketch, file_crs, site_crs } = preview;
  if (!kind) {
    return (
      <Empty icon={FileQuestion} title="Not read yet">
        {preview.problem
          ? "Say what the file is, or how it was saved; or choose another."
          : "Answer the question to see what the file holds."}
      </Empty>
    );
  }
  const facts: Facts = { ...preview.facts, format };
  const { rose, curve } = facts;
  const items = factItems(kind, facts);
  if (file_crs) items.push({ label: "Coordinate system", value: file_crs });
  if (file_crs && site_crs && site_crs !== file_crs) items.push({ label: "Converted to", value: site_crs });
  const sectors = rose?.direction_deg.map((directionDeg, n) => ({
    directionDeg,
    frequency: rose.frequency[n],
    meanSpeedMs: rose.mean_speed_ms[n],
  }));
  return (
    <div className="stack">
      {sketch && <Sketch {...{ sketch, roles }} />}
      {sectors && <WindRose sectors={sectors} size={200} />}
      {curve && <CurveChart curve={curve} />}
      <Stats list items={items} />
    </div>
  );
}
