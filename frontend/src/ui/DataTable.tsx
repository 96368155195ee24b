import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { number } from "./format";

export interface Column<Row> {
  title: string;
  unit?: string;
  /** What the column shows and sorts by. Numbers are aligned right, with `digits` decimals. */
  value: (row: Row) => number | string | null | undefined;
  digits?: number;
  render?: (row: Row) => ReactNode;
}

interface DataTableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  rowKey: (row: Row) => string;
  selected?: ReadonlySet<string>;
  /** Makes each row's first cell a button. `extend` says that Shift or Ctrl was held. */
  onSelect?: (row: Row, extend: boolean) => void;
  maxHeight?: number;
}

const ROW_PX = 30;
const SPARE_ROWS = 8;
const DRAW_ALL_UP_TO = 100;
const collator = new Intl.Collator("en", { numeric: true });

function compare(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return collator.compare(String(a ?? ""), String(b ?? ""));
}

/** A sortable table. A long one draws only the rows in view. */
export function DataTable<Row>(props: DataTableProps<Row>) {
  const { label, rows, columns, rowKey, selected, onSelect, maxHeight = 420 } = props;
  const [sort, setSort] = useState<{ column: number; sign: number }>();
  const [scrolledRows, setScrolledRows] = useState(0);
  const frame = useRef<HTMLElement>(null);
  const sorted = useMemo(() => {
    const value = sort && columns[sort.column]?.value;
    return sort && value ? rows.toSorted((a, b) => sort.sign * compare(value(a), value(b))) : rows;
  }, [rows, columns, sort]);

  const followed = selected?.size === 1 ? sorted.findIndex((row) => selected.has(rowKey(row))) : -1;
  useEffect(() => {
    const box = frame.current;
    if (!box || followed < 0) return;
    const top = followed * ROW_PX;
    if (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 2.5 * ROW_PX) box.scrollTop = top - ROW_PX;
  }, [followed]);

  const windowed = sorted.length > DRAW_ALL_UP_TO;
  const span = windowed ? Math.ceil(maxHeight / ROW_PX) + 2 * SPARE_ROWS : sorted.length;
  const first = Math.max(0, Math.min(scrolledRows - SPARE_ROWS, sorted.length - span));
  const numeric = columns.map((column) => rows.some((row) => typeof column.value(row) === "number"));
  const gap = (count: number) => count > 0 && <tr style={{ height: count * ROW_PX }} />;

  function cell(row: Row, column: Column<Row>, index: number) {
    const value = column.value(row);
    const content = column.render
      ? column.render(row)
      : typeof value === "string"
        ? value
        : number(value, column.digits);
    return (
      <td key={index} className={numeric[index] ? "numeric" : undefined}>
        {index === 0 && onSelect ? (
          <button
            type="button"
            className="link"
            aria-pressed={selected?.has(rowKey(row))}
            onClick={(event) => onSelect(row, event.shiftKey || event.ctrlKey || event.metaKey)}
          >
            {content}
          </button>
        ) : (
          content
        )}
      </td>
    );
  }

  const heading = (column: Column<Row>, index: number) => (
    <th
      key={index}
      className={numeric[index] ? "numeric" : undefined}
      aria-sort={sort?.column === index ? (sort.sign > 0 ? "ascending" : "descending") : undefined}
    >
      <button type="button" onClick={() => setSort({ column: index, sign: sort?.column === index ? -sort.sign : 1 })}>
        {column.title} {column.unit && <small>{column.unit}</small>}
      </button>
    </th>
  );

  return (
    <section
      ref={frame}
      className="table-frame"
      aria-label={label}
      style={{ maxHeight }}
      onScroll={(event) => windowed && setScrolledRows(Math.floor(event.currentTarget.scrollTop / ROW_PX))}
    >
      <table className="table" aria-label={label}>
        <thead>
          <tr>{columns.map(heading)}</tr>
        </thead>
        <tbody>
          {gap(first)}
          {sorted.slice(first, first + span).map((row) => (
            <tr key={rowKey(row)} className={selected?.has(rowKey(row)) ? "selected" : undefined}>
              {columns.map((column, index) => cell(row, column, index))}
            </tr>
          ))}
          {gap(sorted.length - first - span)}
        </tbody>
      </table>
    </section>
  );
}
