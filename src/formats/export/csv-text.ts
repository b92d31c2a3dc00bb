export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that starts with one of these as a formula, even after leading blanks. */
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

function cellText(cell: CsvCell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV in which text stays text. Pass numbers as numbers; a missing or non-finite value gives an empty cell. */
export function csvText(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
}
