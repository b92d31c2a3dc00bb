/** From a road's elements to its intersection points and PVIs, and back. */
import type { StandardDesign } from '../design.js';
import type { Geometry, PlanElement, Point3 } from '../geometry.js';
import { norm } from '../numbers.js';
import { endOf, greatestCurvature, planLengthOf, turnOf, wrapped } from '../plan-element.js';
import { atan2, cos, sin, tan } from '../portable-math.js';
import { SLIVER } from './parabolas.js';

export type Corner = StandardDesign['points'][number];

/** Share of a curvature within which another is the same, for files that round their radii. */
const SAME_CURVATURE = 1e-4;
/** Radians. The tangents of a curve that turns further meet too far off, or not at all. */
const WIDEST_TURN = 3.1;

/** Each is an arc with any spirals at its ends. The arcs of a compound curve are separate ones, which touch. */
export function simpleCurvesOf(elements: PlanElement[]): PlanElement[][] {
  const curves: PlanElement[][] = [];
  let [curvature, turn] = [0, 0];
  for (const element of elements) {
    const isSame = Math.abs(element.startCurvature - curvature) < SAME_CURVATURE * Math.abs(curvature);
    const goesOn = isSame && Math.abs(turn + turnOf(element)) < WIDEST_TURN;
    if (goesOn) curves[curves.length - 1].push(element);
    else if (greatestCurvature(element) > 0) curves.push([element]);
    turn = (goesOn ? turn : 0) + turnOf(element);
    curvature = element.endCurvature;
  }
  return curves;
}

/** One with no finite place if the curve hardly turns. */
export function cornerOf(curve: PlanElement[]): Corner {
  const { x, y, heading } = curve[0];
  const end = endOf(curve[curve.length - 1]);
  const turn = curve.reduce((sum, element) => sum + turnOf(element), 0);
  const ahead = ((end.x - x) * sin(heading + turn) - (end.y - y) * cos(heading + turn)) / sin(turn);
  const spirals = curve.filter(({ startCurvature, endCurvature }) => startCurvature !== endCurvature);
  const radius = 1 / Math.max(...curve.map(greatestCurvature));
  const spiral = spirals.reduce((sum, { length }) => sum + length, 0) / 2;
  return { x: x + ahead * cos(heading), y: y + ahead * sin(heading), radius, spiral };
}

export function hasPlace(corner: Corner): boolean {
  return Object.values(corner).every((value) => Math.abs(value) < 1e8);
}

/** The same road, if its curves are symmetric, in plan and in profile. */
export function designFrom({ elements, profile, structures }: Geometry): StandardDesign {
  const pvis = profile
    .slice(1, -1)
    .map(({ station, elevation, before, after }) => ({ station, elevation, curve: before + after }));
  return { points: simpleCurvesOf(elements).map(cornerOf).filter(hasPlace), profile: pvis, structures };
}

/** Radians, at each place but the first and the last. */
export function turnsAlong(places: { x: number; y: number }[]): { headings: number[]; turns: number[] } {
  const headings = places.slice(1).map(({ x, y }, i) => atan2(y - places[i].y, x - places[i].x));
  return { headings, turns: headings.slice(1).map((heading, i) => wrapped(heading - headings[i])) };
}

function setbackOf({ radius, spiral }: Corner, turn: number): number {
  const end = endOf({ x: 0, y: 0, heading: 0, length: spiral, startCurvature: 0, endCurvature: 1 / radius });
  const angle = spiral / (2 * radius);
  return end.x - radius * sin(angle) + (end.y + radius * cos(angle)) * tan(Math.abs(turn) / 2);
}

/** As the kernel lays them out: a tangent, and for each point three elements and a tangent. Some may have no length. */
export function elementsThrough(
  start: Pick<Corner, 'x' | 'y'>,
  points: Corner[],
  end: Pick<Corner, 'x' | 'y'>,
): PlanElement[] {
  const places = [start, ...points, end];
  const { headings, turns } = turnsAlong(places);
  const setbacks = [0, ...points.map((point, i) => setbackOf(point, turns[i])), 0];
  return headings.flatMap((heading, leg) => {
    const [from, to] = [places[leg], places[leg + 1]];
    const run = norm(to.x - from.x, to.y - from.y);
    const along = (distance: number) => ({
      x: from.x + distance * cos(heading),
      y: from.y + distance * sin(heading),
      heading,
    });
    const length = Math.max(run - setbacks[leg] - setbacks[leg + 1], 0);
    const tangent = { ...along(setbacks[leg]), length, startCurvature: 0, endCurvature: 0 };
    if (leg === points.length) return [tangent];
    const { radius, spiral } = points[leg];
    const curvature = (turns[leg] < 0 ? -1 : 1) / radius;
    const next = (before: PlanElement, length: number, endCurvature: number): PlanElement => {
      const { x, y, heading } = endOf(before);
      return { x, y, heading, length, startCurvature: curvature, endCurvature };
    };
    const entry = { ...along(run - setbacks[leg + 1]), length: spiral, startCurvature: 0, endCurvature: curvature };
    const arc = next(entry, Math.max(radius * Math.abs(turns[leg]) - spiral, 0), curvature);
    return [tangent, entry, arc, next(arc, spiral, 0)];
  });
}

export function geometryOf(problem: { start: Point3; end: Point3 }, design: StandardDesign): Geometry {
  if (design.geometry) return design.geometry;
  const { start = problem.start, end = problem.end, points, structures } = design;
  const all = elementsThrough({ x: start[0], y: start[1] }, points, { x: end[0], y: end[1] });
  const elements = all.filter(({ length }, i) => length >= SLIVER || i === 0);
  const pvis = [
    { station: 0, elevation: start[2], curve: 0 },
    ...design.profile,
    { station: planLengthOf(elements), elevation: end[2], curve: 0 },
  ];
  const profile = pvis.map(({ station, elevation, curve }) => ({
    station,
    elevation,
    before: curve / 2,
    after: curve / 2,
  }));
  return { elements, profile, structures };
}
