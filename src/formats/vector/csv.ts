/** A table of text with a header, whose rows are points, or shapes as well-known text. */
import { WGS84 } from '../crs/crs.js';
import type { InputFile } from '../input-file.js';
import { axisNamed } from '../terrain/point-columns.js';
import { fieldsOf, parseField } from '../terrain/point-dialect.js';
import { rowsOf } from '../terrain/point-table.js';
import { stemOf } from '../text/file-names.js';
import { listed, shown } from '../text/phrases.js';
import { emptyGeometry, type Geometry, type Layer, type Visit } from './feature.js';

export const TABLE_NAME: RegExp = /\.(csv|tsv|txt)$/i;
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

export function readTable(file: InputFile, visit: Visit): void {
  const rows = rowsOf(file);
  let header: string = rows.next().value?.text ?? '';
  // Excel's own line, and comments, come before the header.
  while (/^"?sep=.|^#\s/i.test(header)) header = rows.next().value?.text ?? '';
  const [separator] = SEPARATORS.toSorted((a, b) => fieldsOf(header, b).length - fieldsOf(header, a).length);
  const names = fieldsOf(header, separator).map((name) => name.trim());
  const [x, y] = [0, 1].map((axis) => names.findIndex((name) => axisNamed(name) === axis));
  const wkt = names.findIndex((name) => /^(wkt(_geom)?|geom(etry)?)$/i.test(name));
  if (wkt < 0 && Math.min(x, y) < 0)
    throw file.error(
      `its first row must name the columns, with x and y (or lon and lat, or WKT), but has ${listed(names)}.`,
    );
  const crs = wkt < 0 && /^l/i.test(names[x]) ? WGS84 : null;
  const layer: Layer = { name: stemOf(file.path), crs: () => crs, standsAlone: true };
  for (const { text, line } of rows) {
    if (/^#\s/.test(text)) continue;
    const cells = fieldsOf(text, separator);
    const refuse = (fault: string): never => {
      throw file.error(`line ${line} is ${shown(text)}, but ${fault}.`);
    };
    if (cells.slice(names.length).some((cell) => cell.trim() !== ''))
      refuse(`the header has only ${names.length} columns`);
    const hasDecimalCommas = separator !== ',' && !cells.some((cell) => /^\s*[-+]?[\d,]*\d\.\d+\s*$/.test(cell));
    const numberIn = (cell = ''): number | undefined => {
      // 1,200 is a thousand and more in one country, and little more than one in another.
      if (hasDecimalCommas && /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(cell) && ![x, y].some((at) => cells[at]?.includes(',')))
        refuse(`${shown(cell)} may have a decimal comma or a thousands separator. Write it with neither`);
      return parseField(cell, hasDecimalCommas);
    };
    const place = wkt < 0 ? [x, y].map((at) => numberIn(cells[at]) ?? Number.NaN) : [];
    if (!place.every(Number.isFinite)) refuse(`${names[x]} and ${names[y]} must be numbers`);
    const geometry =
      wkt < 0
        ? { ...emptyGeometry(), points: [[...place, Number.NaN]] }
        : (fromWkt(cells[wkt] ?? '') ?? refuse(`${names[wkt]} must be a POINT or a POLYGON`));
    // Other cells stay text, so that a name such as 007 is kept; only the way a number is written is made plain.
    const plain = (cell = ''): string => (/[,\s'’]/.test(cell.trim()) ? String(numberIn(cell) ?? cell) : cell);
    visit({
      ...geometry,
      layer,
      row: line,
      fields: Object.fromEntries(names.map((name, i) => [name, plain(cells[i])])),
    });
  }
}
