import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { useWidth } from './panel.js';

export interface Row {
  cells: ComponentChildren[];
  total?: boolean;
  isPicked?: boolean;
}

export interface Order {
  column: number;
  isDescending: boolean;
}

interface Props {
  headings: string[];
  rows: Row[];
  /** How many columns hold words; those after them hold numbers. The first names the rows. */
  texts?: number;
  /** Shown whole, where a long table would scroll. */
  whole?: boolean;
  order?: Order;
  /** Makes each heading a button. */
  onHeading?(column: number): void;
}

/** As many as fit in the height of a table that scrolls. */
const FEW_ROWS = 13;

export function Table({ headings, rows, texts = 1, whole, order, onHeading }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const [box, width] = useWidth();
  // A table that does not fit its panel shows each row as a block, which takes trying it the other way first.
  useLayoutEffect(() => {
    const table = box.current?.firstElementChild as HTMLElement;
    table.classList.remove('blocks');
    table.classList.toggle('blocks', table.offsetWidth > (box.current?.clientWidth ?? 0) + 1);
  }, [width, headings, rows]);
  const isLong = !whole && rows.length > FEW_ROWS;
  const markOf = (column: number): string | undefined => (column < texts ? 'words' : undefined);
  return (
    <>
      <div ref={box} class={isLong && !isOpen ? 'table short' : 'table'}>
        <table>
          <thead>
            <tr>
              {headings.map((heading, column) => (
                <th
                  key={column}
                  scope="col"
                  class={markOf(column)}
                  aria-sort={order?.column === column ? (order.isDescending ? 'descending' : 'ascending') : undefined}
                >
                  {onHeading ? (
                    <button type="button" title="Sort by this" data-repeats onClick={() => onHeading(column)}>
                      {heading}
                    </button>
                  ) : (
                    heading
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ cells: [name, ...values], total, isPicked }, row) => (
              <tr key={row} class={total ? 'total' : isPicked ? 'chosen' : undefined}>
                <th scope="row" class="words">
                  {name}
                </th>
                {values.map((value, column) => (
                  <td key={column} class={markOf(column + 1)} data-heading={headings[column + 1]}>
                    {value}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {isLong && (
        <button type="button" class="link hint" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show fewer' : `Show all ${rows.length} rows`}
        </button>
      )}
    </>
  );
}
