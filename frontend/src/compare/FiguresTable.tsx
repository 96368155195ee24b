import { useMutation, useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { api, call, write } from "../api";
import { useWorkspace } from "../app";
import { Badge, Button, Failed, format, Section } from "../ui";
import { type Compared, type Comparison, colourOf, titleOf } from "./comparison";

type Figure = Comparison["figures"][number];

function Table({ label, scenarios, children }: { label: string; scenarios: readonly Compared[]; children: ReactNode }) {
  return (
    <div className="table-frame">
      <table className="table compare-table" aria-label={label}>
        <thead>
          <tr>
            <th>{label}</th>
            {scenarios.map((one, place) => (
              <th key={one.id} className="numeric" style={{ borderBottom: `2px solid ${colourOf(place)}` }}>
                {titleOf(one, place)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function InputsTable({ comparison: { scenarios, differing_inputs } }: { comparison: Comparison }) {
  return (
    <Table label="Input" scenarios={scenarios}>
      {differing_inputs.map(({ name, values }) => (
        <tr key={name}>
          <th scope="row">{name}</th>
          {scenarios.map(({ id }, place) => (
            <td key={id} className="numeric">
              {values[place]}
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

export function FiguresTable({ comparison: { scenarios, figures } }: { comparison: Comparison }) {
  const { isEditor } = useWorkspace();
  const due = scenarios.flatMap(({ id, due }) => due.map((kind) => ({ id, kind })));
  const starting = useMutation({
    async mutationFn() {
      for (const { id, kind } of due) {
        const body = { kind, options: {} } as never;
        await write(api.POST("/api/v1/scenarios/{scenario_id}/runs/", { params: { path: { scenario_id: id } }, body }));
      }
    },
  });
  const start = due.length > 0 && isEditor && (
    <Button icon={Play} busy={starting.isPending} onClick={() => starting.mutate()}>
      Run what is missing or stale ({due.length})
    </Button>
  );
  return (
    <Section title="Figures" help="Each difference is from the baseline, A." actions={start}>
      <Failed error={starting.error} />
      {scenarios.map((one, place) =>
        one.failures.map((failure) => (
          <Failed key={`${one.id} ${failure}`} error={`${titleOf(one, place)}: ${failure}`} />
        )),
      )}
      <Table label="Figure" scenarios={scenarios}>
        {figures.map((figure) => (
          <tr key={figure.key}>
            <th scope="row">
              {figure.label} <span className="muted">{figure.unit}</span>
            </th>
            {scenarios.map((one, place) => (
              <td key={one.id} className="numeric">
                <FigureCell figure={figure} cell={figure.cells[place]} scenario={one} />
              </td>
            ))}
          </tr>
        ))}
        <tr>
          <th scope="row">
            Net gain on the same wind records <span className="muted">MWh/yr, 95% interval</span>
          </th>
          {scenarios.map((one, place) => (
            <td key={one.id} className="numeric">
              {place && one.evaluation && scenarios[0].evaluation ? (
                <PairedGain baseline={scenarios[0]} other={one} />
              ) : (
                "–"
              )}
            </td>
          ))}
        </tr>
      </Table>
    </Section>
  );
}

function FigureCell({ figure, cell, scenario }: { figure: Figure; cell: Figure["cells"][number]; scenario: Compared }) {
  const running = figure.run_kind !== null && scenario.running.includes(figure.run_kind);
  if (cell.value === null)
    return <span className="muted">{running ? "Running…" : figure.run_kind ? "Not run" : "–"}</span>;
  const change = format.signed(format.number(cell.difference, figure.decimals));
  const judged = figure.better !== null && /[1-9]/.test(change);
  const verdict = judged ? ((cell.difference ?? 0) > 0 === (figure.better === "higher") ? "better" : "worse") : "";
  return (
    <>
      {cell.stale && <Badge tone="warning">{running ? "Stale, running…" : "Stale"}</Badge>}{" "}
      {format.number(cell.value, figure.decimals)}
      {cell.difference !== null && (
        <span className={`compare-change ${verdict}`} title={verdict}>
          {change}
          <span className="visually-hidden"> {verdict}</span>
        </span>
      )}
    </>
  );
}

function PairedGain({ baseline, other }: { baseline: Compared; other: Compared }) {
  const params = { path: { scenario_id: other.id }, query: { baseline: baseline.id } };
  const { data, error } = useQuery({
    queryKey: ["paired-gain", params, baseline.fingerprint, other.fingerprint],
    queryFn: () => call(api.GET("/api/v1/scenarios/{scenario_id}/difference/", { params })),
    enabled: other.same_wind,
    staleTime: Number.POSITIVE_INFINITY,
  });
  if (!other.same_wind) return <span className="muted">The winds differ</span>;
  if (!data) return <span className="muted">{error ? error.message : "Working…"}</span>;
  return (
    <>
      <Badge tone={data.significant ? "info" : undefined}>{data.significant ? "Beyond noise" : "Within noise"}</Badge>{" "}
      {format.signed(format.number(data.net_difference_mwh))} ± {format.number(data.net_margin_mwh)}
    </>
  );
}
