/** Which columns of a table hold x, y and z. */
import { unitFromSpelling } from '../crs/units.js';
import type { InputFile } from '../input-file.js';
import { shown } from '../text/phrases.js';
import { type Dialect, fieldsOf, parseField, type Row } from './point-dialect.js';
import { GROUND_CLASSES } from './source.js';

const MAX_HEADING_LENGTH = 100;
const MAX_SPARE_COLUMNS = 30;
const COLUMN_NAMES = [
  /^(x|e|east(ing)?s?|lon|lng|long(itude)?|(point|coord|utm|pos)[xe]|xcoord(inate)?|utmeast(ing)?|rechts(wert)?|ost|este?)$/,
  /^(y|n|north(ing)?s?|lat(itude)?|(point|coord|utm|pos)[yn]|ycoord(inate)?|utmnorth(ing)?|hoch(wert)?|nord|norte)$/,
  /^(z|h|el|ele|elev(ation)?s?|height|alt(itude)?|(point|coord|pos)z|zcoord(inate)?|level|rl|h(oe|o)he|cota)$/,
];

/** What GIS programs and GNSS receivers call heights. These count only where no column has a plainer name. */
const OTHER_HEIGHT_NAME = /^(ortho(metric)?(h|ht|height)|gridcode|rastervalue?|zvalue|quota|hoogte|hojd|korkeus)$/;
const CLASS_NAME =
  /^(raw|las|lidar|asprs|point|scalar)?(class(e|ification)?|klass(e|ifizierung|ifikation)?|clas(e|ificacion))(code|id|no|number|value)?$/;
/** ASPRS defines the classes up to this one. */
const LAST_CLASS = 22;
/** In `terrain.columns`, for x, y and z. */
const LETTERS = [/[xe]/i, /[yn]/i, /[zh]/i];

export interface Layout {
  /** Of x, y and z, from 0. */
  columns: number[];
  classColumn?: number;
  /** Whether it is known which column runs east, and not only which is called x. */
  isOriented: boolean;
  /** The number of columns, and the line that names them; 0 if none does. */
  width: number;
  headerLine: number;
  /** Meters in the units that the header names. */
  units: { unit?: number; heightUnit?: number };
  notes: string[];
}

interface Heading {
  axis: number;
  unit?: number;
}

function plainName(field: string): string {
  return field
    .slice(0, MAX_HEADING_LENGTH)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/^[\s#/]+/, '')
    .trim();
}

/** A name may end in a unit, as in "Elevation (ft)" or "z_m". The axis is the index of the pattern that it fits. */
function readHeading(field: string, patterns: RegExp[] = COLUMN_NAMES): Heading {
  const text = plainName(field);
  const axisOf = (name: string): number => patterns.findIndex((pattern) => pattern.test(name.replace(/[^a-z\d]/g, '')));
  if (axisOf(text) >= 0) return { axis: axisOf(text) };
  const [, name = '', suffix = ''] = /^([^([]+)[([](.*)$/.exec(text) ?? /^(.+)[_ ](\w+)$/.exec(text) ?? [];
  const unit = unitFromSpelling(suffix);
  return { axis: unit || /[([]/.test(text) || /^(deg|dd)/.test(suffix) ? axisOf(name) : -1, unit };
}

/** Where a table has both, the projected coordinates are the surveyed ones. */
function readHeadings(names: string[]): Heading[] {
  const headings = names.map((name) => readHeading(name));
  if (names.length > 3 && !headings.some(({ axis }) => axis === 2))
    for (const [i, name] of names.entries()) {
      const { axis, unit } = readHeading(name, [OTHER_HEIGHT_NAME]);
      if (axis === 0) headings[i] = { axis: 2, unit };
    }
  const projected = headings.map((heading, i) => (/^\W*(lat|lon|lng)/i.test(names[i]) ? { axis: -1 } : heading));
  return [0, 1].every((axis) => projected.some((heading) => heading.axis === axis)) ? projected : headings;
}

/** Neither a comment's mark nor a unit in brackets is a column of its own. */
function namesIn(header: string, separator: string): string[] {
  return fieldsOf(header.replace(/^[#/]+ */, '').replace(/ ([([])/g, '$1'), separator);
}

function namedLayout(file: InputFile, { text, line }: Row, separator: string, width: number): Layout | undefined {
  const names = namesIn(text, separator);
  const headings = readHeadings(names);
  const columns = [0, 1, 2].map((axis) => headings.findIndex((heading) => heading.axis === axis));
  if (columns[0] < 0 || columns[1] < 0 || (columns[2] < 0 && names.length !== width)) return undefined;
  if (columns[2] < 0 && width > 3)
    throw file.error(`line ${line} is ${shown(text)}, which names no column of heights. Name it z or elevation.`);
  const notes: string[] = [];
  if (columns[2] < 0) {
    columns[2] = headings.findIndex(({ axis }) => axis < 0);
    notes.push(`The header names no column of heights, so ${shown(names[columns[2]])} is taken as that.`);
  }
  const twice = headings.findIndex(({ axis }, i) => axis >= 0 && i !== columns[axis]);
  if (twice >= 0) {
    const [first, second] = [names[columns[headings[twice].axis]], names[twice]].map(shown);
    throw file.error(`line ${line} names both ${first} and ${second}. Rename or remove the column that is not meant.`);
  }
  const [{ unit }, , { unit: heightUnit }] = columns.map((column) => headings[column]);
  const classColumn = names.findIndex((name) => CLASS_NAME.test(plainName(name).replace(/[^a-z\d]/g, '')));
  return {
    columns,
    classColumn: classColumn < 0 ? undefined : classColumn,
    isOriented: !/x/i.test(names[columns[0]]),
    width: names.length,
    headerLine: line,
    units: { unit, heightUnit },
    notes,
  };
}

/** A letter a column, as in PNEZD. */
export function lettersOf({ columns, classColumn, width }: Pick<Layout, 'columns' | 'classColumn' | 'width'>): string {
  const meant = [...columns, classColumn ?? -1];
  return Array.from({ length: width }, (_, column) => 'ENZC'[meant.indexOf(column)] ?? '_').join('');
}

function givenLayout(file: InputFile, letters: string, titles: Row[], separator: string, width: number): Layout {
  const columns = LETTERS.map((letter) => letters.search(letter));
  if (Math.max(...columns) >= width)
    throw file.error(`terrain.columns is ${shown(letters)}, but the table has only ${width} columns.`);
  const headings = titles.map(({ text }) => fieldsOf(text, separator)).find((names) => names.length >= width) ?? [];
  const [unit, , heightUnit] = columns.map((column) => readHeading(headings[column] ?? '').unit);
  const classColumn = /c/i.test(letters) ? letters.search(/c/i) : undefined;
  return {
    columns,
    classColumn,
    isOriented: true,
    width: Math.max(width, letters.length),
    headerLine: 0,
    units: { unit, heightUnit },
    notes: [],
  };
}

/** Whether a header says that the column taken as x runs north, as in "X (North)". */
export function namesNorthFirst({ columns: [x, y] }: Layout, titles: Row[], { separator }: Dialect): boolean {
  return titles.some(({ text }) => {
    const names = namesIn(text, separator).map(plainName);
    return /north|nord|norte|hoch/.test(names[x] ?? '') && /east|ost|est|rechts/.test(names[y] ?? '');
  });
}

/** A spare column that holds the ground's class beside others. It may as well count returns, so it is only pointed out. */
export function likelyClassColumn({ columns, width }: Layout, data: Row[], dialect: Dialect): number | undefined {
  const table = data.map(({ text }) => fieldsOf(text, dialect.separator));
  return Array.from({ length: Math.min(width, MAX_SPARE_COLUMNS) }, (_, column) => column).find((column) => {
    if (column <= Math.max(...columns)) return false;
    const codes = new Set(table.map((fields) => parseField(fields[column], dialect.decimalComma) ?? Number.NaN));
    const areClasses = [...codes].every((code) => Number.isInteger(code) && code >= 0 && code <= LAST_CLASS);
    return areClasses && codes.has(GROUND_CLASSES[0]) && codes.size > 1 && codes.size < table.length / 2;
  });
}

/** `titles` are the rows that hold no numbers, and `data` some that do. */
export function chooseLayout(
  file: InputFile,
  titles: Row[],
  data: Row[],
  { separator, decimalComma }: Dialect,
  letters: string | undefined,
): Layout {
  const table = data.map(({ text }) => fieldsOf(text, separator));
  const middle = data.length >> 1;
  const filled = table[middle].map((field) => field.trim() !== '');
  const [first, width] = [filled.indexOf(true), filled.lastIndexOf(true) + 1];
  if (letters) return givenLayout(file, letters, titles, separator, width);
  const named = titles.map((title) => namedLayout(file, title, separator, width)).find(Boolean);
  if (named) return named;

  const layout: Layout = {
    columns: [first, first + 1, first + 2],
    isOriented: false,
    width,
    headerLine: 0,
    units: {},
    notes: [],
  };
  if (width === first + 3) return layout;
  // Survey files often start with a point's name or number and then its northing, which only a header can tell.
  const isLabel = (field = ''): boolean => /^\d*$/.test(field.trim()) || parseField(field, decimalComma) === undefined;
  if (table.every((fields) => isLabel(fields[first])))
    throw file.error(
      `line ${data[middle].line} is ${shown(data[middle].text)}, and no header says which of its ${width} columns ` +
        'are x, y and z. ' +
        'Add a first line that names them, such as point,northing,easting,elevation, or set terrain.columns to the like of PNEZD. ' +
        'Where commas separate the columns, ' +
        'numbers must have decimal points.',
    );
  return {
    ...layout,
    notes: ['The first three columns are taken as x, y and z. To change that, add a header line that names them.'],
  };
}

/** 0, 1 or 2 if a column of this name holds x, y or z; otherwise -1. */
export function axisNamed(field: string): number {
  return readHeading(field).axis;
}
