/** The model space of a DXF drawing, with its blocks placed. */
import type { InputFile } from '../input-file.js';
import { projectionFile } from '../sidecars.js';
import { listed } from '../text/phrases.js';
import { isPlanar, shapeOf } from './dxf-entities.js';
import { type DxfRecord, dxfRecords } from './dxf-groups.js';
import { stateOfLayer, unitOfHeader } from './dxf-header.js';
import type { Layer, Path, Visit } from './feature.js';

const MAX_DEPTH = 16;
/** Blocks within blocks multiply, so that a small file could stand for any amount of work. */
const PLACED_PER_BYTE = 20;
const FREE_PLACED = 5e6;
const WORK_PER_ENTITY = 20;
const INVISIBLE = 60;
const LETTERING =
  /^(M?TEXT|ATT(RIB|DEF)|\w*DIMENSION|\w*LEADER|SEQEND|VIEWPORT|IMAGE|WIPEOUT|OLE2?FRAME|ACAD_TABLE|TOLERANCE)$/;

type Place = (point: number[]) => number[];

function unit(vector: number[]): number[] {
  return vector.map((value) => value / Math.hypot(...vector));
}

function cross([a, b, c]: number[], [d, e, f]: number[]): number[] {
  return [b * f - c * e, c * d - a * f, a * e - b * d];
}

/** DXF's arbitrary axis algorithm. A mirrored entity has its normal pointing down. */
function fromOwnPlane(record: DxfRecord, outer: Place): Place {
  const given = [record.number(210), record.number(220), record.number(230, 1)];
  if (!isPlanar(record) || (given[0] === 0 && given[1] === 0 && given[2] >= 0)) return outer;
  const normal = unit(given);
  const east = unit(cross(Math.max(Math.abs(normal[0]), Math.abs(normal[1])) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], normal));
  const north = cross(normal, east);
  return ([x, y, z]) => outer([0, 1, 2].map((axis) => x * east[axis] + y * north[axis] + z * normal[axis]));
}

function* copiesOf(insert: DxfRecord, base: number[], outer: Place): Generator<Place> {
  const [origin, angle] = [insert.point(10), (insert.number(50) * Math.PI) / 180];
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const scale = [41, 42, 43].map((code) => insert.number(code, 1));
  const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code)));
  for (let copy = 0; copy < columns * rows; copy++) {
    const shift = [(copy % columns) * insert.number(44), Math.floor(copy / columns) * insert.number(45), 0];
    yield (point) => {
      const [x, y, z] = point.map((value, axis) => (value - base[axis]) * scale[axis] + shift[axis]);
      return outer([origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos, origin[2] + z]);
    };
  }
}

/** `isEarlier` reads as the first version did, which took no heed of the unit, of faces, or of what is hidden. */
export function readDxf(file: InputFile, visit: Visit, notes: string[], isEarlier: boolean = false): void {
  const { crs = () => null } = projectionFile(file.path);
  const layers = new Map<string, Layer>();
  const blocks = new Map<string, { base: number[]; entities: DxfRecord[] }>();
  const layerStates = new Map<string, ReturnType<typeof stateOfLayer>>();
  let drawingUnit: number | undefined;
  const unread = new Set<string>();
  const asDrawn: Place = (point) => point;
  let allowance = FREE_PLACED + PLACED_PER_BYTE * file.size;
  const spend = (work: number): void => {
    allowance -= work;
    if (allowance < 0)
      throw file.error('its blocks multiply past the limit for a drawing of its size. Export only the layers needed.');
  };

  const draw = (record: DxfRecord, outer: Place, outerLayer: string, depth: number, isInFrozen = false): void => {
    spend(WORK_PER_ENTITY + record.codes.length);
    // Such are the states of a dynamic block that are not chosen.
    if (record.number(INVISIBLE) === 1 && !isEarlier) return;
    // Within a block, layer 0 stands for the layer that the block is placed on.
    const name = ['', '0'].includes(record.text(8)) ? outerLayer : record.text(8);
    const state = isInFrozen ? 'frozen' : layerStates.get(name.toUpperCase());
    const place = fromOwnPlane(record, outer);
    if (record.type === 'INSERT') {
      if (depth === MAX_DEPTH) throw file.error(`its blocks are nested more than ${MAX_DEPTH} deep.`);
      const { base = [], entities = [] } = blocks.get(record.text(2).toUpperCase()) ?? {};
      for (const copy of copiesOf(record, base, place)) {
        spend(WORK_PER_ENTITY);
        for (const entity of entities) draw(entity, copy, name, depth + 1, state === 'frozen');
      }
      return;
    }
    const shape = shapeOf(record, isEarlier);
    if (!shape) {
      if (!LETTERING.test(record.type)) unread.add(record.type);
      return;
    }
    const placed = (path: Path): Path => {
      if (place === asDrawn) return path;
      spend(path.length * (1 + depth));
      const result: number[] = [];
      for (let at = 0; at < path.length; at += 3) result.push(...place([path[at], path[at + 1], path[at + 2]]));
      return result;
    };
    const layer = layers.get(name) ?? { name, crs, isDrawing: true, drawingUnit };
    layers.set(name, layer);
    visit({
      layer,
      fields: { layer: name, entity: record.type, linetype: record.text(6), color: record.number(62, 256) },
      polygons: shape.polygons.map((rings) => rings.map(placed)),
      lines: shape.lines.map(placed),
      points: shape.points.map(placed),
      areFaces: shape.areFaces,
      isHidden: state !== undefined,
    });
  };

  let section = '';
  let block: DxfRecord[] = [];
  for (const record of dxfRecords(file)) {
    if (record.type === 'SECTION' || record.type === 'ENDSEC') section = record.text(2);
    if (section === 'HEADER' && !isEarlier) drawingUnit ??= unitOfHeader(record);
    else if (section === 'TABLES' && record.type === 'LAYER' && !isEarlier)
      layerStates.set(record.text(2).toUpperCase(), stateOfLayer(record));
    else if (record.type === 'SECTION') continue;
    else if (section === 'ENTITIES' && record.number(67) === 0) draw(record, asDrawn, '0', 0);
    else if (section === 'BLOCKS' && record.type === 'BLOCK') {
      block = [];
      blocks.set(record.text(2).toUpperCase(), { base: record.point(10), entities: block });
    } else if (section === 'BLOCKS' && record.type !== 'ENDBLK') block.push(record);
  }
  if (unread.size > 0)
    notes.push(
      `${file.name} has entities of the types ${listed(unread)}, which are not read. Explode them into polylines.`,
    );
}
