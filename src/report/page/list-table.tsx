/** A table of any length: it is searched, sorted and shown a page at a time, and printed whole. */
import { range } from 'd3-array';
import type { ComponentChildren, JSX } from 'preact';
import { useContext, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { number } from './format.js';
import { Printing } from './panel.js';
import { type Order, Table } from './table.js';

export interface Column {
  heading: string;
  /** What it is sorted by. Text is searched too. */
  value(row: number): string | number | null;
  /** In place of the value. */
  cell?(row: number): ComponentChildren;
  /** Of all rows. */
  total?: string;
}

interface Props {
  /** What the rows are, in the plural. */
  noun: string;
  count: number;
  columns: Column[];
  /** As for `Table`. */
  texts: number;
  /** Its page is turned to. */
  picked?: number;
}

const PAGE_ROWS = 15;
const NAMES = new Intl.Collator('en', { numeric: true });

function rowsInOrder(count: number, columns: Column[], sought: string, order?: Order): number[] {
  const has = (value: unknown): boolean => typeof value === 'string' && value.toLowerCase().includes(sought);
  const rows = range(count).filter((row) => sought === '' || columns.some(({ value }) => has(value(row))));
  if (!order || !columns[order.column]) return rows;
  const values = range(count).map(columns[order.column].value);
  return rows.sort((first, second) => {
    const [a, b] = [values[first], values[second]];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return (order.isDescending ? -1 : 1) * (typeof a === 'string' ? NAMES.compare(a, b as string) : a - (b as number));
  });
}

export function ListTable({ noun, count, columns, texts, picked }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const [order, setOrder] = useState<Order>();
  const [wanted, setPage] = useState(0);
  const isPrinting = useContext(Printing);
  const sought = isPrinting ? '' : typed.trim().toLowerCase();
  const all = useMemo(() => rowsInOrder(count, columns, sought, order), [count, columns, sought, order]);
  useLayoutEffect(() => {
    if (all.includes(picked as number)) setPage(Math.floor(all.indexOf(picked as number) / PAGE_ROWS));
  }, [picked]);
  const lastPage = Math.max(0, Math.ceil(all.length / PAGE_ROWS) - 1);
  const page = Math.min(wanted, lastPage);
  const shown = isPrinting ? all : all.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS);
  const rows = shown.map((row) => ({
    cells: columns.map(({ value, cell = value }) => cell(row)),
    isPicked: row === picked,
  }));
  const hasTotals = count > 1 && columns.some(({ total }) => total);
  const totals = { cells: [`All ${number(count)}`, ...columns.slice(1).map(({ total }) => total)], total: true };
  const sortBy = (column: number): void => {
    // Of numbers, the largest matter most.
    setOrder({ column, isDescending: order?.column === column ? !order.isDescending : column >= texts });
    setPage(0);
  };
  return (
    <>
      {(count > PAGE_ROWS || typed !== '') && (
        <div class="inputs pages">
          <span>
            <input
              type="text"
              aria-label={`Find ${noun}`}
              placeholder="Find"
              value={typed}
              onInput={({ currentTarget }) => {
                setTyped(currentTarget.value);
                setPage(0);
              }}
            />
          </span>
          <span role="status">
            {all.length === 0
              ? 'None found'
              : `${number(page * PAGE_ROWS + 1)} to ${number(page * PAGE_ROWS + shown.length)} of ${number(all.length)}`}
          </span>
          <span class="buttons" data-repeats>
            <button
              type="button"
              aria-label={`Previous ${noun}`}
              disabled={page === 0}
              onClick={() => setPage(page - 1)}
            >
              Previous
            </button>
            <button
              type="button"
              aria-label={`Next ${noun}`}
              disabled={page === lastPage}
              onClick={() => setPage(page + 1)}
            >
              Next
            </button>
          </span>
        </div>
      )}
      <Table
        headings={columns.map(({ heading }) => heading)}
        rows={hasTotals ? [...rows, totals] : rows}
        texts={texts}
        whole
        order={order}
        onHeading={isPrinting ? undefined : sortBy}
      />
    </>
  );
}
