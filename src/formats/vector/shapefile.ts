/** Shapefiles, record by record, so that a whole state's file takes little memory. */
import { InputFile } from '../input-file.js';
import { findSidecar, projectionFile } from '../sidecars.js';
import { stemOf } from '../text/file-names.js';
import { convertAdvice } from './advice.js';
import { readTable } from './dbase.js';
import { emptyGeometry, type Geometry, type Layer, type Visit } from './feature.js';
import { nestRings } from './rings.js';

const HEADER_BYTES = 100;
const MAX_RECORD_BYTES = 200e6;
const MAX_PARTS = 50_000;
/** A type's last digit. 10 more is the same with z, and 20 more the same with a measure. */
const [NOTHING, POINT, LINE, POLYGON, MULTIPOINT] = [0, 1, 3, 5, 8];
const MULTIPATCH = 31;

function geometryOf(file: InputFile, record: DataView, number: number): Geometry {
  const damaged = (): Error => file.error(`the file is damaged: record ${number} does not hold what it claims.`);
  const integer = (at: number): number => {
    if (at + 4 > record.byteLength) throw damaged();
    return record.getUint32(at, true);
  };
  const type = integer(0);
  const geometry = emptyGeometry();
  if (type === NOTHING) return geometry;
  if (type === MULTIPATCH) throw file.error(`it holds multipatches, which are not read. ${convertAdvice(file)}`);
  const kind = type % 10;
  if (type > MULTIPATCH || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind)) throw damaged();
  const hasParts = kind === LINE || kind === POLYGON;
  const parts = hasParts ? integer(36) : 0;
  const count = kind === POINT ? 1 : integer(hasParts ? 40 : 36);
  const plan = kind === POINT ? 4 : hasParts ? 44 + 4 * parts : 40;
  const heights = type - kind === 10 ? plan + 16 * count + (kind === POINT ? 0 : 16) : 0;
  if (Math.max(plan + 16 * count, heights && heights + 8 * count) > record.byteLength) throw damaged();
  if (parts > MAX_PARTS) throw file.error(`record ${number} has ${parts} parts; the limit is ${MAX_PARTS}.`);
  const vertices = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    vertices[3 * i] = record.getFloat64(plan + 16 * i, true);
    vertices[3 * i + 1] = record.getFloat64(plan + 16 * i + 8, true);
    vertices[3 * i + 2] = heights ? record.getFloat64(heights + 8 * i, true) : Number.NaN;
  }
  if (!hasParts) return { ...geometry, points: [vertices] };
  const paths = Array.from({ length: parts }, (_, part) => {
    const [from, to] = [integer(44 + 4 * part), part + 1 < parts ? integer(48 + 4 * part) : count];
    if (from > to || to > count) throw damaged();
    return vertices.subarray(3 * from, 3 * to);
  });
  return kind === LINE ? { ...geometry, lines: paths } : { ...geometry, polygons: nestRings(paths) };
}

/** Where each record starts. An edited file may keep dead records, which only its index passes over. */
function* recordPositions(file: InputFile, index: InputFile | undefined): Generator<number> {
  const wordsAt = (source: InputFile, at: number): number => 2 * new DataView(source.read(at, 4).buffer).getUint32(0);
  const end = wordsAt(index ?? file, 24);
  (index ?? file).require(end);
  for (let at = HEADER_BYTES; at < end; at += 8 + (index ? 0 : wordsAt(file, at + 4)))
    yield index ? wordsAt(index, at) : at;
}

export function readShapefile(file: InputFile, visit: Visit, notes: string[]): void {
  const [tableFile, index] = ['.dbf', '.shx'].map((ending) => {
    const path = findSidecar(file.path, ending);
    return path ? new InputFile(path, { name: file.name.replace(/\.\w+$/, ending) }).close() : undefined;
  });
  try {
    if (!tableFile) notes.push(`${file.name} has no .dbf file beside it, so its features have no fields.`);
    const table = tableFile && readTable(tableFile);
    const { crs = () => null } = projectionFile(file.path);
    const layer: Layer = { name: stemOf(file.path), crs, standsAlone: true };
    let [count, bytesRead] = [0, 0];
    for (const at of recordPositions(file, index)) {
      const length = 2 * new DataView(file.read(at, 8).buffer).getUint32(4);
      bytesRead += length;
      file.require(Math.max(at + 8 + length, bytesRead));
      if (length > MAX_RECORD_BYTES)
        throw file.error(`record ${count + 1} is over the limit of ${MAX_RECORD_BYTES / 1e6} MB.`);
      if (table && count >= table.count)
        throw file.error(`it has more shapes than the ${table.count} rows of its .dbf file.`);
      const fields = table ? table.row(count) : {};
      const geometry = geometryOf(file, new DataView(file.read(at + 8, length).buffer), ++count);
      if (fields) visit({ ...geometry, layer, fields });
    }
  } finally {
    tableFile?.close();
    index?.close();
  }
}
