import { useWorkspace } from "../app";
import { ACCENT, Chart, DataTable, Disclosure, format, MUTED, Notice, Section, Stats } from "../ui";
import { ErrorBars, TRUTH } from "./ErrorBars";
import { marginsByLength, period, type Study, within } from "./figures";

export function PowerIntervals({ study }: { study: Study }) {
  const { selection, select } = useWorkspace();
  const measured = study.method === "block_bootstrap";
  const pick = (id: string) => select([id]);
  return (
    <>
      <Stats
        items={[
          {
            label: "Mean power",
            value: within(study.mean_power_kw, study.margin_kw, "kW"),
            note: `95% interval: ±${format.percent((100 * study.margin_kw) / study.mean_power_kw, 2)}`,
          },
          {
            label: "Wake loss",
            value: within(study.wake_loss_kw, study.wake_loss_margin_kw, "kW"),
            note: "95% interval",
          },
          {
            label: measured ? "Measured records" : "Drawn records",
            value: format.number(study.samples),
            note: measured
              ? `Worth ${format.number(study.effective_samples)} independent ones`
              : period(study.lengths.at(-1)?.days ?? 0),
          },
        ]}
      />
      <HowLong study={study} />
      <Section
        title="By turbine"
        help="Turbines rise and fall together, so the farm's margin is nearly the sum of theirs."
      >
        <ErrorBars
          quantity="Mean power"
          by="Turbine"
          unit="kW"
          onPick={pick}
          bars={study.turbines.map((one) => ({ name: one.id, mean: one.mean_power_kw, margin: one.margin_kw }))}
        />
        <ErrorBars
          quantity="Wake loss"
          by="Turbine"
          unit="kW"
          digits={1}
          onPick={pick}
          bars={study.turbines.map((one) => ({
            name: one.id,
            mean: one.wake_loss_kw,
            margin: one.wake_loss_margin_kw,
          }))}
        />
      </Section>
      <Disclosure title="As a table">
        <DataTable
          label="Intervals by turbine"
          rows={study.turbines}
          rowKey={(one) => one.id}
          selected={selection}
          onSelect={(one, extend) => select([one.id], extend)}
          columns={[
            { title: "Turbine", value: (one) => one.id },
            { title: "Mean power", unit: "kW", value: (one) => one.mean_power_kw, digits: 1 },
            { title: "Margin", unit: "± kW", value: (one) => one.margin_kw, digits: 1 },
            { title: "Wake loss", unit: "kW", value: (one) => one.wake_loss_kw, digits: 1 },
            { title: "Margin", unit: "± kW", value: (one) => one.wake_loss_margin_kw, digits: 1 },
          ]}
        />
      </Disclosure>
    </>
  );
}

function HowLong({ study }: { study: Study }) {
  const { samples_for_target: needed, days_for_target: days, target_percent: target } = study;
  const margins = marginsByLength(study);
  if (needed === null || days === null || !margins.length) return null;
  const measured = study.method === "block_bootstrap";
  const span = [Math.min(margins[0].samples, needed), Math.max(study.samples, needed)];
  const law = span.map((samples) => ({ samples, percent: target * Math.sqrt(needed / samples) }));
  const records = { type: "log", label: "Records", tickFormat: "~s", inset: 10 } as const;
  return (
    <Section title={`How long must we measure for ±${target}%?`}>
      <Notice>
        <strong>{period(days)}</strong>: {format.count(needed, "record")}, one every{" "}
        {format.duration(study.record_minutes * 60)}.{" "}
        {measured
          ? "This allows for each record resembling the last, but not for years that differ from the measured ones."
          : "That holds for independent records. Real wind persists for days and needs far longer: use a measured series to see how long."}
      </Notice>
      <Chart
        label="The margin against the length of the record"
        height={180}
        options={(Plot) => ({
          marginLeft: 46,
          x: records,
          y: { type: "log", label: "Margin, ± % (dashed: 1/√n)", grid: true, tickFormat: "~g", inset: 10 },
          marks: [
            Plot.line(law, { x: "samples", y: "percent", stroke: MUTED, strokeDasharray: "4 3", strokeWidth: 1 }),
            Plot.dot([needed], { x: Plot.identity, y: () => target, r: 5, stroke: TRUTH, strokeWidth: 2 }),
            Plot.text([needed], { x: Plot.identity, y: () => target, text: () => `±${target}%`, dy: -14 }),
            Plot.dot(margins, {
              x: "samples",
              y: "percent",
              fill: ACCENT,
              tip: true,
              title: (row) => `${period(row.days)}: ±${format.percent(row.percent, 2)}`,
            }),
          ],
        })}
      />
      <Chart
        label="The interval of mean power against the length of the record"
        height={170}
        options={(Plot) => ({
          marginLeft: 46,
          x: records,
          y: {
            label: "Mean power, MW (orange: the whole climate)",
            grid: true,
            nice: true,
            transform: (kw) => kw / 1000,
          },
          marks: [
            Plot.ruleY([study.climate_mean_power_kw], { stroke: TRUTH, strokeWidth: 2 }),
            Plot.ruleX(margins, {
              x: "samples",
              y1: (row) => row.mean_power_kw - row.margin_kw,
              y2: (row) => row.mean_power_kw + row.margin_kw,
              stroke: ACCENT,
            }),
            Plot.dot(margins, {
              x: "samples",
              y: "mean_power_kw",
              fill: ACCENT,
              tip: true,
              title: (row) => `${period(row.days)}: ${within(row.mean_power_kw, row.margin_kw, "kW")}`,
            }),
          ],
        })}
      />
    </Section>
  );
}
