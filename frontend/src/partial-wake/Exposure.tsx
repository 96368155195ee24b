import { useCallback, useMemo } from "react";
import type { Schemas } from "../api";
import { RunControls, useRun, useTurbineMarks, useWorkspace } from "../app";
import { Legend, OnMap } from "../map";
import { ColourBar, type Column, colourScale, DataTable, DownloadLink, format, Loading, Stats, Warnings } from "../ui";

type Study = Schemas["PartialWakes"];
type Turbine = Study["turbines"][number];

const share = (value: number) => format.percent(100 * value);

export function Exposure({ showWind }: { showWind: () => void }) {
  const run = useRun<Study>("partial_wake");
  return (
    <>
      <p className="help">
        Exposure is the share of a turbine's running time in which a wake covers only part of its rotor. Imbalance is
        the difference in u² between the rotor's halves, over their sum. To lower them, optimise with a partial-wake
        penalty.
      </p>
      <RunControls run={run} options={{}} action="Find the exposure" />
      {run.loading && <Loading />}
      {run.result && (
        <>
          <ByTurbine study={run.result} showWind={showWind} />
          <div className="row">
            <DownloadLink href={run.downloadUrl("exposure.csv")}>Exposure (CSV)</DownloadLink>
            <DownloadLink href={run.downloadUrl("overlaps.csv")}>Overlaps (CSV)</DownloadLink>
          </div>
        </>
      )}
    </>
  );
}

function ByTurbine({ study, showWind }: { study: Study; showWind: () => void }) {
  const { selection, select, setDirectionDeg } = useWorkspace();
  const byId = useMemo(() => new Map(study.turbines.map(({ id, exposure }) => [id, exposure])), [study]);
  const scale = useMemo(() => colourScale("loss", Math.min(...byId.values()), Math.max(...byId.values())), [byId]);
  useTurbineMarks(
    useCallback(
      (id: string) => {
        const exposure = byId.get(id);
        return exposure === undefined ? undefined : { colour: scale(exposure), note: `Exposure ${share(exposure)}` };
      },
      [byId, scale],
    ),
  );

  function showWorst(turbine: Turbine) {
    select([turbine.id]);
    setDirectionDeg(turbine.max_imbalance_direction);
    showWind();
  }

  const columns: Column<Turbine>[] = [
    { title: "Turbine", value: (row) => row.id },
    { title: "Exposure", unit: "%", value: (row) => 100 * row.exposure, digits: 1 },
    { title: "Imbalance", unit: "mean, %", value: (row) => 100 * row.mean_imbalance, digits: 2 },
    {
      title: "Greatest",
      unit: "%, in wind from",
      value: (row) => row.max_imbalance,
      render: (row) => (
        <button type="button" className="link" onClick={() => showWorst(row)}>
          {format.number(100 * row.max_imbalance, 1)} at {format.degrees(row.max_imbalance_direction)}
        </button>
      ),
    },
  ];
  return (
    <>
      <Warnings warnings={study.warnings} />
      <Stats
        items={[
          { label: "Mean exposure", value: share(study.exposure) },
          { label: "Mean imbalance", value: format.percent(100 * study.mean_imbalance, 2) },
        ]}
      />
      <DataTable
        label="Exposure by turbine"
        rows={study.turbines}
        columns={columns}
        rowKey={(row) => row.id}
        selected={selection}
        onSelect={(row, extend) => select([row.id], extend)}
        maxHeight={300}
      />
      <OnMap>
        <Legend title="Exposure to partial wake">
          <ColourBar scale={scale} format={share} />
        </Legend>
      </OnMap>
    </>
  );
}
