import { useState } from "react";
import { RunControls, useRun, useRunDetail } from "../app";
import { DownloadLink, Empty, format, Loading, Notice, Section, Stats, Warnings } from "../ui";
import { type Choices, ShutdownOptions, speedsIn, USUAL } from "./ShutdownOptions";
import { TableView } from "./TableView";
import type { Table } from "./table";

const DOWNLOADS = [
  ["rules.csv", "Rules (CSV)"],
  ["rules.xlsx", "Rules (xlsx)"],
  ["matrix.csv", "Matrix (CSV)"],
  ["matrix.xlsx", "Matrix (xlsx)"],
];

export default function ShutdownPanel() {
  const run = useRun<Table>("shutdown");
  const table = run.result;
  const [typed, setTyped] = useState<Partial<Choices>>({});
  const { speed: lastSpeeds, ...last } = useRunDetail(run.resultRun?.id).data?.options ?? {};
  const choices: Choices = { ...USUAL, ...last, speeds: [lastSpeeds ?? []].flat().join(" "), ...typed };
  const { speeds, ...options } = choices;
  const speed = speedsIn(speeds);
  return (
    <>
      <ShutdownOptions value={choices} onChange={(changes) => setTyped({ ...typed, ...changes })} />
      <RunControls
        run={run}
        options={{ ...options, speed: speed?.length ? speed : null }}
        disabled={!speed}
        action="Make the table"
      />
      {run.loading && <Loading />}
      {!table && !run.loading && (
        <Empty title="No table yet">
          Make one to learn, for each wind direction and speed, which turbines to stop so that the farm gives most.
        </Empty>
      )}
      {table && (
        <>
          <Findings table={table} />
          {(table.rows_with_stops > 0 || table.rows_proved < table.rows.length) && (
            <TableView key={run.resultRun?.id} table={table} />
          )}
          <Section
            title="For a farm controller"
            help={`Directions are from ${table.north} north. In the matrix 1 is running, 0 stopped.`}
          >
            <div className="row">
              {DOWNLOADS.map(([name, title]) => (
                <DownloadLink key={name} href={run.downloadUrl(name)}>
                  {title}
                </DownloadLink>
              ))}
            </div>
          </Section>
        </>
      )}
    </>
  );
}

function Findings({ table }: { table: Table }) {
  const rows = format.number(table.rows.length);
  return (
    <>
      {table.rows_with_stops === 0 && (
        <Notice tone={table.rows_proved === table.rows.length ? "good" : "info"}>{table.summary}</Notice>
      )}
      <Warnings warnings={table.warnings} />
      <Stats
        items={[
          {
            label: "Energy gained",
            value: format.quantity(table.gain_mwh, "MWh/yr", 2),
            note: `${format.percent(table.gain_percent, 3)} of the yield`,
          },
          { label: "Rows with stops", value: format.number(table.rows_with_stops), note: `of ${rows}` },
          { label: "Proved best", value: format.number(table.rows_proved), note: `of ${rows}` },
        ]}
      />
    </>
  );
}
