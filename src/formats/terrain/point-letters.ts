/** A spreadsheet has no more. */
const MAX_COLUMNS = 16_384;
const ONE_OF_EACH = '(?=[^XExe]*[XExe][^XExe]*$)(?=[^YNyn]*[YNyn][^YNyn]*$)(?=[^ZHzh]*[ZHzh][^ZHzh]*$)';

/** What `terrain.columns` takes: a letter for each column of a table, as surveyors' programs name their formats. */
export const COLUMN_LETTERS: { pattern: RegExp; expected: string } = {
  pattern: new RegExp(`^${ONE_OF_EACH}[A-Za-z_]{3,${MAX_COLUMNS}}$`),
  expected: `a letter for each column, such as PNEZD, with one E or X, one N or Y, one Z or H, and C for a class; ${MAX_COLUMNS} at most`,
};
