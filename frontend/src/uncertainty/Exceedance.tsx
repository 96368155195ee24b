import { Pencil } from "lucide-react";
import { useState } from "react";
import { useWorkspace } from "../app";
import { Button, DataTable, Empty, format, Section } from "../ui";
import type { RecordChoice, Study } from "./figures";
import { BASES, SourcesDialog } from "./SourcesDialog";

/** P50, P75 and P90, and the table of uncertainties behind them. */
export function Exceedance({ study, onSaved }: { study: Study | undefined; onSaved: (changed: RecordChoice) => void }) {
  const { scenario, canEdit } = useWorkspace();
  const [editing, setEditing] = useState(false);
  const sources = scenario.settings.uncertainty?.sources ?? [];
  return (
    <>
      {study ? (
        <Levels {...study.exceedance} />
      ) : (
        <Empty title="No study yet">Check the table below, then run the study for P50, P75 and P90.</Empty>
      )}
      <Section
        title="Other uncertainties"
        help="One standard deviation each. The first values are only typical: replace them with your site's."
        actions={
          <Button icon={Pencil} onClick={() => setEditing(true)} disabled={!canEdit}>
            Edit the table
          </Button>
        }
      >
        <DataTable
          label="Other uncertainties"
          rows={sources.map((source, index) => ({ ...source, key: String(index) }))}
          rowKey={(source) => source.key}
          columns={[
            { title: "Source", value: (source) => source.name },
            { title: "Size, %", value: (source) => source.percent, digits: 1 },
            { title: "Of", value: (source) => BASES.find(({ value }) => value === source.of)?.label },
            { title: "Changes yearly", value: (source) => (source.yearly ? "Yes" : "No") },
          ]}
        />
      </Section>
      {editing && <SourcesDialog onClose={() => setEditing(false)} onSaved={onSaved} />}
    </>
  );
}

function Levels({ one_year, lifetime, contributions, speed_sensitivity }: Study["exceedance"]) {
  const life = format.count(lifetime.years, "year");
  const together = {
    name: "Together",
    one_year_percent: one_year.deviation_percent,
    lifetime_percent: lifetime.deviation_percent,
  };
  return (
    <>
      <Section title="Net yield" help="P90 is the yield that is exceeded with a probability of 90%.">
        <DataTable
          label="Exceedance of net yield"
          rows={[
            { ...one_year, name: "Any one year" },
            { ...lifetime, name: `Mean of ${life}` },
          ]}
          rowKey={(row) => row.name}
          columns={[
            { title: "Period", value: (row) => row.name },
            { title: "P50", unit: "MWh/yr", value: (row) => row.p50_mwh },
            { title: "P75", unit: "MWh/yr", value: (row) => row.p75_mwh },
            { title: "P90", unit: "MWh/yr", value: (row) => row.p90_mwh },
          ]}
        />
      </Section>
      <Section
        title="What it comes from"
        help={`Standard deviations of the yield, added in quadrature. On this farm, 1% more wind gives ${format.percent(speed_sensitivity, 2)} more yield.`}
      >
        <DataTable
          label="Contributions"
          rows={[...contributions, together].map((part, index) => ({ ...part, key: String(index) }))}
          rowKey={(part) => part.key}
          columns={[
            { title: "Source", value: (part) => part.name },
            { title: "One year, %", value: (part) => part.one_year_percent, digits: 2 },
            { title: `${life}, %`, value: (part) => part.lifetime_percent, digits: 2 },
          ]}
        />
      </Section>
    </>
  );
}
