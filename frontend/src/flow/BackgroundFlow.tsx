import { useGet } from "../api";
import { RunControls, useRun, useWorkspace } from "../app";
import { Badge, Failed, format, Section, Stats } from "../ui";

const SOURCES = {
  none: "The wind is the same all over the site. Add a terrain, or a flow from CFD, on the Site panel.",
  linear: "A linear spectral model of the hills and of changes in roughness. It holds for slopes below about 0.3.",
  imported: "An imported field gives the speed-up, turning and inclination.",
  resource: "The wind resource already includes the terrain.",
};

/** Where the flow comes from, and the run that stores the linear model's. */
export function BackgroundFlow() {
  const { scenario } = useWorkspace();
  const { data, error } = useGet("/api/v1/scenarios/{scenario_id}/background-flow/", {
    path: { scenario_id: scenario.id },
  });
  const run = useRun("flow_field");
  if (!data) return <Failed error={error} />;
  const { field } = data;
  return (
    <Section
      title="Background flow"
      help={SOURCES[data.source]}
      actions={data.stored && <Badge tone="good">Stored</Badge>}
    >
      {field && (
        <Stats
          list
          items={[
            { label: "Directions", value: format.number(field.sectors) },
            { label: "Heights", value: field.heights_m.map(format.length).join(", ") },
            { label: "Cell size", value: format.length(field.cell_m) },
          ]}
        />
      )}
      {data.stored === false && (
        <>
          <p className="help">Storing this flow makes the scenario open faster. It changes no figure.</p>
          <RunControls run={{ ...run, stale: false }} options={{}} action="Solve and store" />
        </>
      )}
    </Section>
  );
}
