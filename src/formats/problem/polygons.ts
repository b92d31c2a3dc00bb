import { inRing } from '../../shared/polygon-depth.js';
import type { Point2, Polygon } from '../../shared/problem.js';
import { shown } from '../text/phrases.js';
import { type Fail, MAX_COORDINATE } from './fields.js';

function isCorner(value: unknown): value is number[] {
  return (
    Array.isArray(value) &&
    value.length <= 4 &&
    [value[0], value[1]].every((part) => typeof part === 'number' && Math.abs(part) <= MAX_COORDINATE)
  );
}

function same(a: number[] | undefined, b: number[] | undefined): boolean {
  return a?.[0] === b?.[0] && a?.[1] === b?.[1];
}

/** Drops heights and repeated corners. */
function readCorners(value: unknown, kind: string, field: string, fail: Fail): Point2[] {
  if (!Array.isArray(value)) return fail(`${field} is ${shown(value)}, but must be a ${kind}: [[x, y], …].`);
  const corners: Point2[] = [];
  value.forEach((corner, i) => {
    if (!isCorner(corner)) fail(`${field}[${i}] is ${shown(corner)}, but must be [x, y].`);
    if (!same(corner, corners.at(-1))) corners.push([corner[0], corner[1]]);
  });
  return corners;
}

/** One line, or a list of lines. */
function linesIn(
  value: unknown[],
  field: string,
  fail: Fail,
): { field: string; plan: Point2[]; written: number[][] }[] {
  const isList = Array.isArray(value[0]) && Array.isArray(value[0][0]);
  return (isList ? value : [value]).map((written, i) => {
    const at = isList ? `${field}[${i}]` : field;
    const plan = readCorners(written, 'line', at, fail);
    if (plan.length < 2) fail(`${at} is ${shown(written)}, but must have at least two different points.`);
    return { field: at, plan, written: written as number[][] };
  });
}

export function readInlineLines(value: unknown[], field: string, fail: Fail): Point2[][] {
  return linesIn(value, field, fail).map(({ plan }) => plan);
}

/** Lines that keep their heights, if they have any. */
export function readInlineRoads(
  value: unknown[],
  key: string,
  fail: Fail,
): { field: string; plan: Point2[]; heights?: number[] }[] {
  return linesIn(value, key, fail).map(({ field, plan, written }) => {
    if (written.every(({ length }) => length === 2)) return { field, plan };
    const lacking = written.findIndex(([, , z]) => !(typeof z === 'number' && Math.abs(z) <= MAX_COORDINATE));
    if (lacking >= 0)
      fail(`${field}[${lacking}] is ${shown(written[lacking])}, but on a line with heights it must be [x, y, z].`);
    return { field, plan, heights: written.filter((corner, i) => !same(corner, written[i - 1])).map(([, , z]) => z) };
  });
}

function readRing(value: unknown, field: string, fail: Fail): Point2[] {
  const ring = readCorners(value, 'ring', field, fail);
  if (same(ring[0], ring.at(-1))) ring.pop();
  if (ring.length < 3) fail(`${field} is ${shown(value)}, but must have at least three different corners.`);
  return ring;
}

function readPolygon(value: unknown, field: string, fail: Fail): Polygon {
  if (!Array.isArray(value) || value.length === 0)
    return fail(`${field} is ${shown(value)}, but must be a list of rings.`);
  return value.map((ring, i) => readRing(ring, `${field}[${i}]`, fail));
}

/** One ring, a ring and its holes, or a list of those, told apart by how deep the numbers lie. */
export function readInlinePolygons(value: unknown[], field: string, fail: Fail): Polygon[] {
  const first = value[0];
  if (!Array.isArray(first) || !Array.isArray(first[0])) return [[readRing(value, field, fail)]];
  if (Array.isArray(first[0][0])) return value.map((polygon, i) => readPolygon(polygon, `${field}[${i}]`, fail));
  const polygon = readPolygon(value, field, fail);
  const stray = polygon.findIndex((ring, i) => i > 0 && !ring.some((corner) => inRing(polygon[0], corner)));
  if (stray > 0)
    fail(
      `${field}[${stray}] would be a hole, but lies outside the first ring. ` +
        'For separate polygons, put each ring in a further pair of brackets, or give each a zone of its own.',
    );
  return [polygon];
}
