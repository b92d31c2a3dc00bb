/** The shapes of DXF entities, each in its own plane. */
import { addArcTo, addEllipse, addSpline } from './curves.js';
import type { DxfRecord } from './dxf-groups.js';
import { isMesh, polylineFaces, subdivisionFaces, verticesOn } from './dxf-meshes.js';
import { emptyGeometry, type Geometry } from './feature.js';
import { nestRings } from './rings.js';

const DEGREE = Math.PI / 180;
const TURN = 2 * Math.PI;
const [CLOSED, THREE_D] = [1, 8];
const [POLYLINE_PATH, TEXT_BOX] = [2, 8];
const [LINE_EDGE, ARC_EDGE, ELLIPSE_EDGE] = [1, 2, 3];

function polyline(vertices: DxfRecord[], closed: boolean, elevation?: number): number[] {
  const path: number[] = [];
  let bulge = 0;
  for (const vertex of closed ? [...vertices, ...vertices.slice(0, 1)] : vertices) {
    const [x, y, z] = vertex.point(10);
    addArcTo(path, [x, y, elevation ?? z], bulge);
    bulge = vertex.number(42);
  }
  return path;
}

function sweepBetween(from: number, to: number): number {
  return (((to - from) % TURN) + TURN) % TURN || TURN;
}

function arc(center: number[], major: number[], ratio: number, from: number, to: number): number[] {
  const path: number[] = [];
  addEllipse(path, center, major, ratio, from, sweepBetween(from, to));
  return path;
}

/** One that has only the points that it passes through is drawn straight between them. */
function spline(record: DxfRecord, degreeCode: number, weightCode: number): number[] {
  const path: number[] = [];
  const drawn = addSpline(
    path,
    record.number(degreeCode),
    record.numbers(40),
    record.points(10),
    record.numbers(weightCode),
  );
  return drawn ? path : record.points(11).flat();
}

function hatchEdge(edge: DxfRecord): number[] {
  const type = edge.number(72);
  if (type === LINE_EDGE) return [...edge.point(10), ...edge.point(11)];
  if (type !== ARC_EDGE && type !== ELLIPSE_EDGE) return spline(edge, 94, 42);
  const [major, ratio] = type === ARC_EDGE ? [[edge.number(40), 0], 1] : [edge.point(11), edge.number(40)];
  // An edge gives true angles, not the ellipse's parameter, and measures them clockwise if it runs that way.
  const [from, to] = [50, 51].map((code) => edge.number(code) * DEGREE);
  const parameter = (angle: number): number => Math.atan2(Math.sin(angle), ratio * Math.cos(angle));
  const whole = Math.abs(sweepBetween(from, to) - Math.PI) > Math.PI - 1e-9;
  return arc(edge.point(10), major, edge.number(73, 1) ? ratio : -ratio, parameter(from), parameter(whole ? from : to));
}

function hatchRings(record: DxfRecord): number[][] {
  return record
    .before(75)
    .split(92)
    .filter((path) => !(path.number(92) & TEXT_BOX))
    .map((path) =>
      path.number(92) & POLYLINE_PATH ? polyline(path.split(10), true) : path.split(72).flatMap(hatchEdge),
    );
}

/** Undefined if there are none. */
function faces(rings: number[][]): Partial<Geometry> | undefined {
  return rings.length > 0 ? { polygons: rings.map((ring) => [ring]), areFaces: true } : undefined;
}

/** A mesh is only its vertices here. */
function oldPolyline(record: DxfRecord): Partial<Geometry> {
  const [flags, vertices] = [record.number(70), verticesOn(record)];
  if (isMesh(record)) return { points: [vertices.flatMap((vertex) => vertex.point(10))] };
  const elevation = flags & THREE_D ? undefined : record.number(30) || undefined;
  return { lines: [polyline(vertices, Boolean(flags & CLOSED), elevation)] };
}

function cornersOf(record: DxfRecord, codes: number[]): number[] {
  return codes.filter((code) => record.text(code)).flatMap((code) => record.point(code));
}

type Shapes = Record<string, (record: DxfRecord) => Partial<Geometry> | undefined>;

const SHAPES: Shapes = {
  POINT: (record) => ({ points: [record.point(10)] }),
  LINE: (record) => ({ lines: [[...record.point(10), ...record.point(11)]] }),
  LWPOLYLINE: (record) => ({
    lines: [polyline(record.split(10), Boolean(record.number(70) & CLOSED), record.number(38))],
  }),
  POLYLINE: (record) => faces(isMesh(record) ? polylineFaces(record) : []) ?? oldPolyline(record),
  CIRCLE: (record) => ({ lines: [arc(record.point(10), [record.number(40), 0], 1, 0, 0)] }),
  ARC: (record) => ({
    lines: [arc(record.point(10), [record.number(40), 0], 1, record.number(50) * DEGREE, record.number(51) * DEGREE)],
  }),
  ELLIPSE: (record) => {
    const ratio = record.number(40) * Math.sign(record.number(230, 1));
    return { lines: [arc(record.point(10), record.point(11), ratio, record.number(41), record.number(42))] };
  },
  SPLINE: (record) => {
    const path = spline(record, 71, 41);
    return { lines: [record.number(70) & CLOSED ? [...path, ...path.slice(0, 3)] : path] };
  },
  HATCH: (record) => ({ polygons: nestRings(hatchRings(record)) }),
  SOLID: (record) => ({ polygons: [[cornersOf(record, [10, 11, 13, 12])]] }),
  '3DFACE': (record) => faces([cornersOf(record, [10, 11, 12, 13])]),
  MESH: (record) => faces(subdivisionFaces(record)),
};

/** The first version of the reader knew no faces. */
const EARLIER_SHAPES: Shapes = {
  ...SHAPES,
  POLYLINE: oldPolyline,
  '3DFACE': (record) => ({ ...SHAPES['3DFACE'](record), areFaces: false }),
  MESH: () => undefined,
};

/** Undefined for an entity that is not read. */
export function shapeOf(record: DxfRecord, isEarlier: boolean): Geometry | undefined {
  const shapes = isEarlier ? EARLIER_SHAPES : SHAPES;
  const shape = Object.hasOwn(shapes, record.type) ? shapes[record.type](record) : undefined;
  return shape && { ...emptyGeometry(), ...shape };
}

/** Whether its coordinates are those of the plane that its extrusion direction defines. */
export function isPlanar(record: DxfRecord): boolean {
  if (record.type === 'POLYLINE') return !(record.number(70) & THREE_D) && !isMesh(record);
  return ['LWPOLYLINE', 'CIRCLE', 'ARC', 'HATCH', 'SOLID', 'INSERT'].includes(record.type);
}
