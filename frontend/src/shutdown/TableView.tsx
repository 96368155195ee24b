import { useCallback, useEffect, useMemo, useState } from "react";
import { useTurbineMarks, useWorkspace } from "../app";
import { Legend, OnMap } from "../map";
import { WindArrow } from "../partial-wake/WindArrow";
import { ACCENT, type Column, DataTable, Disclosure, format, Section, SelectField, Slider, Swatches } from "../ui";
import { StopGrid } from "./StopGrid";
import { type Row, rowFor, rowsAt, type Table } from "./table";

const ALWAYS_LISTED = 30;
const RUNNING = { label: "Running", colour: ACCENT };
const STOPPED = { label: "Stopped (crossed)", colour: "#f4b69c" };

const COLUMNS: Column<Table["turbines"][number]>[] = [
  { title: "Turbine", value: (row) => row.id },
  { title: "Stopped in", unit: "rows", value: (row) => row.stopped_rows },
  { title: "Stopped for", unit: "hours/yr", value: (row) => row.stopped_hours, digits: 1 },
];

const gainKw = (row: Row) => row.power_kw - row.all_on_power_kw;

/** The table at one speed, and one of its rows on the map. */
export function TableView({ table }: { table: Table }) {
  const { directionDeg, setDirectionDeg, speedMs, setSpeedMs, selection, select } = useWorkspace();
  const speeds = useMemo(
    () =>
      table.speeds.map(({ speed }) => {
        const count = rowsAt(table, speed).filter((row) => row.off.length).length;
        return {
          value: speed,
          count,
          label: `${speed} m/s: ${count ? `stops in ${format.count(count, "direction")}` : "no stops"}`,
        };
      }),
    [table],
  );
  const speed = speeds.reduce((a, b) => (Math.abs(b.value - speedMs) < Math.abs(a.value - speedMs) ? b : a));
  const rows = useMemo(() => rowsAt(table, speed.value), [table, speed.value]);
  const row = rowFor(rows, directionDeg);

  // A table opens where there is something to see.
  const [opening] = useState(() =>
    speed.count ? undefined : table.rows.reduce((a, b) => (gainKw(b) > gainKw(a) ? b : a)),
  );
  useEffect(() => {
    if (!opening?.off.length) return;
    setSpeedMs(opening.speed);
    setDirectionDeg(opening.direction);
  }, [opening, setSpeedMs, setDirectionDeg]);

  const everStopped = useMemo(() => table.turbines.filter((turbine) => turbine.stopped_rows), [table]);
  const shortened = table.turbines.length > ALWAYS_LISTED && everStopped.length > 0;
  const listed = useMemo(
    () => (shortened ? everStopped : table.turbines).map(({ id }) => id),
    [table, shortened, everStopped],
  );

  useTurbineMarks(
    useCallback(
      (id: string) => {
        if (!table.turbines.some((turbine) => turbine.id === id)) return undefined;
        return row.off.includes(id)
          ? { colour: STOPPED.colour, note: "Stopped", crossed: true }
          : { colour: RUNNING.colour, note: "Running" };
      },
      [table, row],
    ),
  );

  return (
    <Section
      title="Stops by direction"
      help={`Click a direction to see it on the map.${shortened ? " Turbines that never stop are left out." : ""}`}
    >
      <div className="columns">
        <SelectField label="Speed" options={speeds} value={speed.value} onChange={setSpeedMs} />
        <Slider
          label="Wind from"
          min={0}
          max={360 - table.direction_step}
          step={table.direction_step}
          value={row.direction}
          onChange={setDirectionDeg}
          format={(value) => `${value}°`}
        />
      </div>
      <p role="status">
        <strong>{row.off.length ? `Stop ${row.off.join(", ")}.` : "All turbines run."}</strong> The farm gives{" "}
        {format.quantity(row.power_kw, "kW", 1)}
        {row.off.length > 0 && `, ${format.quantity(gainKw(row), "kW", 1)} more than with all running`}.{" "}
        {row.proved
          ? "Proved best."
          : `Not proved: no pattern gives more than ${format.quantity(row.bound_kw, "kW", 1)}.`}
      </p>
      <StopGrid rows={rows} turbines={listed} chosen={row} onChoose={({ direction }) => setDirectionDeg(direction)} />
      <Disclosure title="Time stopped, by turbine">
        <DataTable
          label="Time stopped"
          rows={everStopped}
          columns={COLUMNS}
          rowKey={({ id }) => id}
          selected={selection}
          onSelect={({ id }, extend) => select([id], extend)}
          maxHeight={260}
        />
      </Disclosure>
      <OnMap>
        <WindArrow directionDeg={row.direction} speedMs={row.speed} />
        <Legend title="Shutdown table">
          <Swatches items={[RUNNING, STOPPED]} />
        </Legend>
      </OnMap>
    </Section>
  );
}
