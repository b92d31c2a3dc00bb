/** A table of text with a header, whose rows are points, or shapes as well-known text. */
import { WGS84 } from '../crs/crs.js';
import type { InputFile } from '../input-file.js';
import { axisNamed } from '../terrain/point-columns.js';
import { fieldsOf, parseField, type Row } from '../terrain/point-dialect.js';
import { rowsOf } from '../terrain/point-table.js';
import { stemOf } from '../text/file-names.js';
import { shown } from '../text/phrases.js';
import { emptyGeometry, type Geometry, type Layer, type Visit } from './feature.js';

const MAX_ROWS = 1_000_000;
const MAX_TITLE_ROWS = 20;
const SEPARATORS = [',', ';', '\t', '|'];
const WKT = /^\s*(MULTI)?(POINT|POLYGON)\s*(?:Z|M|ZM)?\s*(\([-+\d\s.,()e]*\))\s*$/i;

function fromWkt(text: string): Geometry | undefined {
  const [, , kind, body] = WKT.exec(text) ?? [];
  const pathOf = (list: string): number[] =>
    list.split(',').flatMap((vertex) => {
      const [x = '', y = ''] = vertex.replace(/[()]/g, ' ').trim().split(/\s+/);
      return [parseField(x, false) ?? Number.NaN, parseField(y, false) ?? Number.NaN, Number.NaN];
    });
  if (!kind) return undefined;
  if (/point/i.test(kind)) return { ...emptyGeometry(), points: body.split(',').map(pathOf) };
  const polygons = body.split(/\)\s*\)\s*,/).map((polygon) => polygon.split(/\)\s*,/).map(pathOf));
  return { ...emptyGeometry(), polygons };
}

export function columnsIn(header: string): { separator: string; names: string[] } {
  const [separator] = SEPARATORS.toSorted((a, b) => fieldsOf(header, b).length - fieldsOf(header, a).length);
  return { separator, names: fieldsOf(header, separator).map((name) => name.trim()) };
}

function headerIn({ text, line }: Row) {
  const { separator, names } = columnsIn(text);
  const axes = [0, 1].map((axis) => names.findIndex((name) => axisNamed(name) === axis));
  const wkt = names.findIndex((name) => /^(wkt(_geom)?|geom(etry)?)$/i.test(name));
  return wkt >= 0 || !axes.includes(-1) ? { line, separator, names, axes, wkt } : undefined;
}

/** With a decimal point, and with a decimal comma. */
function readingsOf(cell: string = ''): (number | undefined)[] {
  return [false, true].map((decimalComma) => parseField(cell, decimalComma));
}

export function readTable(file: InputFile, visit: Visit): void {
  const rows: Row[] = [];
  for (const row of rowsOf(file))
    if (!/^#\s/.test(row.text) && rows.push(row) > MAX_ROWS) throw file.error(`it has more than ${MAX_ROWS} rows.`);
  const header = rows.slice(0, MAX_TITLE_ROWS).map(headerIn).find(Boolean);
  if (!header)
    throw file.error(
      `a row must name the columns, with x and y (or lon and lat, or WKT), but the first is ${shown(rows[0]?.text ?? '')}.`,
    );
  const { separator, names, axes, wkt } = header;
  const data = rows
    .filter(({ line }) => line > header.line)
    .map((row) => ({ ...row, cells: fieldsOf(row.text, separator) }));
  // 1,200 and 1.200 are read by the mark that the coordinates show.
  const telling = data
    .flatMap(({ cells }) => axes.map((axis) => readingsOf(cells[axis])))
    .find(([point, comma]) => (point === undefined) !== (comma === undefined));
  const mark = telling ? Number(telling[0] === undefined) : separator === ',' ? 0 : undefined;
  const crs = wkt < 0 && /^l/i.test(names[axes[0]]) ? WGS84 : null;
  const layer: Layer = { name: stemOf(file.path), crs: () => crs, standsAlone: true };
  for (const { text, line, cells } of data) {
    const refuse = (fault: string): never => {
      throw file.error(`line ${line} is ${shown(text)}, but ${fault}.`);
    };
    if (cells.slice(names.length).some((cell) => cell.trim() !== ''))
      refuse(`the header has only ${names.length} columns`);
    const numberIn = (cell?: string): number | undefined => {
      const [point, comma] = readingsOf(cell);
      if (point === undefined || comma === undefined || Object.is(point, comma)) return point ?? comma;
      return mark === undefined
        ? refuse(
            `${shown(cell)} may have a decimal mark or a thousands separator. Write it with no separator, or with a fourth decimal`,
          )
        : [point, comma][mark];
    };
    const place = wkt < 0 ? axes.map((axis) => numberIn(cells[axis]) ?? Number.NaN) : [];
    if (!place.every(Number.isFinite)) refuse(`${names[axes[0]]} and ${names[axes[1]]} must be numbers`);
    const geometry =
      wkt < 0
        ? { ...emptyGeometry(), points: [[...place, Number.NaN]] }
        : (fromWkt(cells[wkt] ?? '') ?? refuse(`${names[wkt]} must be a POINT or a POLYGON`));
    const fields = Object.fromEntries(names.map((name, i) => [name, cells[i] ?? '']));
    visit({ ...geometry, layer, fields, row: { line, numberIn } });
  }
}
