/** Reads x, y and z from a table of text, as surveyors' programs and spreadsheets save it. */
import type { InputFile } from '../input-file.js';
import { textLines } from '../text/decode.js';
import { shown } from '../text/phrases.js';
import { chooseLayout, type Layout } from './point-columns.js';
import { chooseDialect, type Dialect, fieldsOf, numbersIn, parseField, type Row } from './point-dialect.js';
import { NumberList } from './source.js';

const MAX_POINTS = 50e6;
const MAX_TITLE_ROWS = 100;
/** The dialect and the columns are judged from this many rows, and from no more text than this. */
const SAMPLED_ROWS = 1000;
const SAMPLED_CHARACTERS = 200_000;
/** A spreadsheet's errors, such as #VALUE!, are not comments. */
const COMMENT = /^(#(?!N\/A|[A-Z/\d]+[!?]|#+[,;\t])|\/\/)/;
const BLANK = /^[\s,;|"]*$/;

export interface PointTable extends Pick<Layout, 'units' | 'notes'> {
  /** x and y of each point in turn. */
  positions: Float64Array;
  heights: Float64Array;
}

function* rowsOf(file: InputFile): Generator<Row> {
  let line = 0;
  for (const text of textLines(file)) {
    line++;
    if (!BLANK.test(text)) yield { text, line };
  }
}

function judge(file: InputFile): Dialect & Layout {
  const sample: Row[] = [];
  let characters = 0;
  for (const row of rowsOf(file)) {
    characters += row.text.length;
    if (sample.push(row) === SAMPLED_ROWS || characters > SAMPLED_CHARACTERS) break;
  }
  const candidates = sample.filter(({ text }) => !COMMENT.test(text));
  const dialect = chooseDialect(file, candidates);
  const titles = sample.slice(0, MAX_TITLE_ROWS).filter(({ text }) => numbersIn(text, dialect) === 0);
  const data = candidates.filter(({ text }) => numbersIn(text, dialect) >= 3);
  return { ...dialect, ...chooseLayout(file, titles, data, dialect) };
}

export function readPointTable(file: InputFile): PointTable {
  const { separator, decimalComma, columns, width, headerLine, units, notes } = judge(file);
  const [positions, heights] = [new NumberList(), new NumberList()];
  // Files that were joined end to end repeat their titles.
  const titles = new Set<string>();
  for (const { text, line } of rowsOf(file)) {
    if (COMMENT.test(text) || (titles.size > 0 && titles.has(text))) continue;
    const fields = fieldsOf(text, separator);
    const x = parseField(fields[columns[0]], decimalComma);
    const y = parseField(fields[columns[1]], decimalComma);
    const z = fields[columns[2]]?.trim() === '' ? Number.NaN : parseField(fields[columns[2]], decimalComma);
    const isTitle = line <= headerLine || (heights.length === 0 && [x, y, z].filter(Number.isFinite).length < 2);
    if (isTitle && titles.size < MAX_TITLE_ROWS) {
      titles.add(text);
      continue;
    }
    if (x === undefined || y === undefined || z === undefined || !Number.isFinite(x + y))
      throw file.error(
        `line ${line} is ${shown(text)}, but must have numbers for x, y and z in columns ` +
          `${columns.map((column) => column + 1).join(', ')}, with decimal ${decimalComma ? 'commas' : 'points'} ` +
          'as in the other rows.',
      );
    if (separator === ',' && fields.length > width && /^\s*\d+\s*$/.test(fields[width]))
      throw file.error(
        `line ${line} is ${shown(text)}, which has more than the table's ${width} columns. ` +
          'Numbers must have decimal points.',
      );
    if (heights.length === MAX_POINTS)
      throw file.error(`it has more than ${MAX_POINTS / 1e6} million points. Grid them into a GeoTIFF first.`);
    positions.push(x);
    positions.push(y);
    heights.push(z);
  }
  return { positions: positions.view(), heights: heights.view(), units, notes };
}
