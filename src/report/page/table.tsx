import type { ComponentChildren, JSX } from 'preact';

export interface Row {
  cells: ComponentChildren[];
  total?: boolean;
}

/** The first column names the rows; the others hold numbers. */
export function Table({ headings, rows }: { headings: string[]; rows: Row[] }): JSX.Element {
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {headings.map((heading, column) => (
              <th key={column} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ cells: [name, ...values], total }, row) => (
            <tr key={row} class={total ? 'total' : undefined}>
              <th scope="row">{name}</th>
              {values.map((value, column) => (
                <td key={column}>{value}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
