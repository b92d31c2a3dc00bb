/** Reads x, y and z from a table of text, as surveyors' programs and spreadsheets save it. */

import { unitFromSpelling } from '../crs/units.js';
import type { InputFile } from '../input-file.js';
import { textLines } from '../text/decode.js';
import { parseSample } from '../text/numbers.js';
import { shown } from '../text/phrases.js';
import { NumberList } from './source.js';

export const MAX_SURVEY_POINTS: number = 50e6;
const MAX_TITLE_LINES = 100;
/** The dialect is judged from this many rows. */
const SAMPLED_ROWS = 1000;
const COMMENT = /^(#|\/\/)/;
const BLANK = /^[\s,;|"]*$/;
const COLUMN_NAMES = [
  /^(x|e|east(ing)?s?|lon|lng|long(itude)?|(point|coord|utm|pos)[xe]|xcoord(inate)?|utmeast(ing)?|rechts(wert)?|ost|este?)$/,
  /^(y|n|north(ing)?s?|lat(itude)?|(point|coord|utm|pos)[yn]|ycoord(inate)?|utmnorth(ing)?|hoch(wert)?|nord|norte)$/,
  /^(z|h|el|ele|elev(ation)?s?|height|alt(itude)?|(point|coord|pos)z|zcoord(inate)?|level|rl|h(oe|o)he|cota)$/,
];

export interface PointTable {
  /** x and y of each point in turn. */
  positions: Float64Array;
  heights: Float64Array;
  /** Meters in the units that the header names. */
  unit?: number;
  heightUnit?: number;
  notes: string[];
}

interface Row {
  text: string;
  line: number;
}

interface Dialect {
  /** A space stands for any run of white space. */
  separator: string;
  decimalComma: boolean;
}

function fieldsOf(text: string, separator: string): string[] {
  if (!text.includes('"')) return separator === ' ' ? text.trim().split(/\s+/) : text.split(separator);
  const fields = [''];
  let quoted = false;
  for (const character of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted) fields.push('');
    else fields[fields.length - 1] += character;
  }
  return fields;
}

/** Thousands may be set apart by spaces, by apostrophes, or by whichever of point and comma is not the decimal mark. */
function parseField(field: string | undefined, decimalComma: boolean): number | undefined {
  if (field === undefined) return undefined;
  let word = field.trim();
  if (!decimalComma) {
    const plain = parseSample(word);
    if (plain !== undefined) return plain;
  }
  const grouped = decimalComma
    ? /^[+\-\u2212]?\d{1,3}([.\s'’]\d{3})+(,\d*)?$/
    : /^[+\-\u2212]?\d{1,3}([,\s'’]\d{3})+(\.\d*)?$/;
  if (grouped.test(word)) word = word.replace(decimalComma ? /[.\s'’]/g : /[,\s'’]/g, '');
  else if (decimalComma && word.includes('.')) return undefined;
  return parseSample(decimalComma ? word.replace(',', '.') : word);
}

function numbersIn(text: string, { separator, decimalComma }: Dialect): number {
  return fieldsOf(text, separator).filter((field) => parseField(field, decimalComma) !== undefined).length;
}

/** The first dialect that makes the most rows into points. A comma comes last, as it may be a decimal mark. */
function chooseDialect(file: InputFile, rows: Row[]): Dialect {
  const dialects = [';', '\t', '|', ' ', ','].flatMap((separator) =>
    [false, true].map((decimalComma) => ({ separator, decimalComma })),
  );
  const scores = dialects.map((dialect) => rows.filter(({ text }) => numbersIn(text, dialect) >= 3).length);
  const best = scores.indexOf(Math.max(...scores));
  if (scores[best] === 0)
    throw file.error(
      `no row has three numbers for x, y and z; the first is ${shown(rows[0]?.text ?? '')}. ` +
        'Terrain can be GeoTIFF, ESRI ASCII, SRTM .hgt, XYZ or CSV points, or a LandXML surface.',
    );
  const { separator, decimalComma } = dialects[best];
  if (!decimalComma && scores[best + 1] === scores[best]) {
    const fields = rows.flatMap(({ text }) => (numbersIn(text, dialects[best]) >= 3 ? fieldsOf(text, separator) : []));
    const withComma = fields.find((field) => field.includes(',') && parseField(field, false) !== undefined);
    // With no point anywhere, 1,234 may be a thousand or one; a longer number would have shown which.
    if (withComma && !fields.some((field) => /\d\.\d|,\d{3},/.test(field)))
      throw file.error(
        `${shown(withComma)} may have a decimal comma or a thousands separator. Save the numbers with decimal points.`,
      );
  }
  return dialects[best];
}

interface Heading {
  axis: number;
  unit?: number;
}

/** A name may end in a unit, as in "Elevation (ft)" or "z_m". */
function readHeading(field: string): Heading {
  const text = field
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/^[\s#/]+/, '')
    .trim();
  const axisOf = (name: string): number =>
    COLUMN_NAMES.findIndex((pattern) => pattern.test(name.replace(/[^a-z\d]/g, '')));
  if (axisOf(text) >= 0) return { axis: axisOf(text) };
  const [, name = '', suffix = ''] = /^([^([]+)[([](.*)$/.exec(text) ?? /^(.+)[_ ](\w+)$/.exec(text) ?? [];
  const unit = unitFromSpelling(suffix);
  return { axis: unit || /[([]/.test(text) || /^(deg|dd)/.test(suffix) ? axisOf(name) : -1, unit };
}

interface Layout extends Pick<PointTable, 'unit' | 'heightUnit' | 'notes'> {
  columns: number[];
}

function namedLayout(file: InputFile, titles: Row[], separator: string): Layout | undefined {
  for (const { text, line } of titles.toReversed()) {
    // A unit in brackets is not a column of its own.
    const fields = fieldsOf(
      text.replace(/^[\s#/]+(?=[^\s#/])/, (lead) => lead.replace(/[#/ ]/g, '')).replace(/ +(?=[([])/g, ''),
      separator,
    );
    const headings = fields.map((field) => readHeading(field.slice(0, 100)));
    const columns = [0, 1, 2].map((axis) => headings.findIndex((heading) => heading.axis === axis));
    if (columns.includes(-1)) continue;
    const twice = headings.findIndex(({ axis }, i) => axis >= 0 && i !== columns[axis]);
    if (twice >= 0) {
      const [first, second] = [fields[columns[headings[twice].axis]], fields[twice]].map(shown);
      throw file.error(
        `line ${line} names both ${first} and ${second}. Rename or remove the column that is not meant.`,
      );
    }
    return { columns, unit: headings[columns[0]].unit, heightUnit: headings[columns[2]].unit, notes: [] };
  }
  return undefined;
}

/** Survey files often start with a point's number and then its northing, which only a header can tell. */
function unnamedLayout(file: InputFile, rows: Row[], { separator, decimalComma }: Dialect): Layout {
  const table = rows.map(({ text }) => fieldsOf(text, separator));
  const width = table[0].findLastIndex((field) => field.trim() !== '') + 1;
  const first = table[0].findIndex((field) => field.trim() !== '');
  const columns = [first, first + 1, first + 2];
  if (width === first + 3) return { columns, notes: [] };
  if (
    table.every(
      (fields) => /^\s*\d*\s*$/.test(fields[first] ?? '') || parseField(fields[first], decimalComma) === undefined,
    )
  )
    throw file.error(
      `line ${rows[0].line} is ${shown(rows[0].text)}, and no header says which of its ${width} columns are x, y and z. ` +
        'Add a first line that names them, such as point,northing,easting,elevation. Where commas separate the columns, ' +
        'numbers must have decimal points.',
    );
  return {
    columns,
    notes: ['The first three columns are taken as x, y and z. To change that, add a header line that names them.'],
  };
}

function* rowsOf(file: InputFile): Generator<Row> {
  let line = 0;
  for (const text of textLines(file)) {
    line++;
    if (!BLANK.test(text)) yield { text, line };
  }
}

export function readPointTable(file: InputFile): PointTable {
  const sample: Row[] = [];
  for (const row of rowsOf(file)) if (sample.push(row) === SAMPLED_ROWS) break;
  const candidates = sample.filter(({ text }) => !COMMENT.test(text));
  const dialect = chooseDialect(file, candidates);
  const { separator, decimalComma } = dialect;
  const data = candidates.filter(({ text }) => numbersIn(text, dialect) >= 3);
  const beforeLast = sample
    .slice(0, MAX_TITLE_LINES)
    .filter(({ text }) => COMMENT.test(text) || numbersIn(text, dialect) === 0);
  const { columns, ...stated } =
    namedLayout(file, beforeLast, separator) ?? unnamedLayout(file, data.slice(-Math.ceil(data.length * 0.9)), dialect);

  const [positions, heights] = [new NumberList(), new NumberList()];
  let header: string | undefined;
  let width = 0;
  for (const { text, line } of rowsOf(file)) {
    if (COMMENT.test(text) || text === header) continue;
    const fields = fieldsOf(text, separator);
    const x = parseField(fields[columns[0]], decimalComma);
    const y = parseField(fields[columns[1]], decimalComma);
    const z = fields[columns[2]]?.trim() === '' ? Number.NaN : parseField(fields[columns[2]], decimalComma);
    if (x !== undefined && y !== undefined && z !== undefined && Number.isFinite(x + y)) {
      width ||= fields.length;
      if (fields.length > width && separator === ',' && /^\s*\d+\s*$/.test(fields[width]))
        throw file.error(
          `line ${line} is ${shown(text)}, which has more columns than the rows before it. Numbers must have decimal points.`,
        );
      if (heights.length === MAX_SURVEY_POINTS)
        throw file.error(`it has more than ${MAX_SURVEY_POINTS / 1e6} million points. Grid them into a GeoTIFF first.`);
      positions.push(x);
      positions.push(y);
      heights.push(z);
    } else if (heights.length === 0 && (x === undefined || y === undefined)) {
      header = text;
    } else {
      const where = columns.map((column) => column + 1).join(', ');
      throw file.error(
        `line ${line} is ${shown(text)}, but must have numbers for x, y and z in columns ${where}, with decimal ${decimalComma ? 'commas' : 'points'} as in the other rows.`,
      );
    }
  }
  return { positions: positions.view(), heights: heights.view(), ...stated };
}
