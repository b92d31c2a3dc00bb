/** Gives a road one more intersection point or PVI, and leaves it where it was. Its curves must not overlap. */
import { pairs } from 'd3-array';
import type { StandardDesign } from '../../../shared/design.js';
import type { Station } from '../../../shared/road/drawing.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { type EditedRoad, LEAST_GAP, withPoints, withProfile } from './road-edits.js';

type Point = StandardDesign['points'][number];

export interface Addition {
  road: EditedRoad;
  /** Of what was added, in its list. */
  index: number;
}

/** A straight or a curve, with the station at which it is to be divided. */
interface Part {
  isCurve: boolean;
  /** Of the curve's point or PVI; for a straight, of the one after it. */
  index: number;
  from: number;
  to: number;
  at: number;
}

/** Each try leaves this share of a curve's size. */
const TIGHTENING = 0.95;

/** `bounds` are the stations at which straights and curves begin in turn, and the end's. */
function partNear(bounds: number[], station: number): Part {
  const parts = pairs(bounds).map(([from, to], i) => ({ isCurve: i % 2 === 1, index: i >> 1, from, to }));
  const roomy = parts.filter(({ from, to }) => to - from > 2 * LEAST_GAP);
  const part = roomy.find(({ to }) => station < to) ?? roomy.at(-1) ?? parts[0];
  const isClear = station > part.from + LEAST_GAP && station < part.to - LEAST_GAP;
  return { ...part, at: isClear ? station : (part.from + part.to) / 2 };
}

/** Where the tangent at `here` meets the one at a curve's `end`. Spirals take no more than the turn has room for. */
function pointBetween(end: Station, here: Station, { radius, spiral }: Point): Point {
  const [east, north, turn] = [Math.cos(here.heading), Math.sin(here.heading), end.heading - here.heading];
  const along = ((end.x - here.x) * Math.sin(end.heading) - (end.y - here.y) * Math.cos(end.heading)) / Math.sin(turn);
  const angle = Math.abs(Math.atan2(Math.sin(turn), Math.cos(turn)));
  return { x: here.x + along * east, y: here.y + along * north, radius, spiral: Math.min(spiral, radius * angle) };
}

/** A curve becomes two. With spirals they are tighter, since each needs its own pair. */
export function withPointAdded(model: RoadModel, road: EditedRoad, station: number): Addition {
  const { points } = road.design;
  const drawing = model.draw(road.design);
  const tangents = drawing.alignment.elements.filter(({ kind }) => kind === 'tangent');
  const { isCurve, index, from, to, at } = partNear(
    tangents.flatMap(({ station: begins, length }) => [begins, begins + length]),
    station,
  );
  const [first, here, last] = drawing.stationsAt([from, at, to]);
  if (!isCurve) {
    const { minRadius, spiralBelow = 0, maxRadius } = model.problem.limits;
    const radius = Math.min(Math.max(2 * minRadius, spiralBelow), maxRadius);
    return {
      road: withPoints(model, road, points.toSpliced(index, 0, { x: here.x, y: here.y, radius, spiral: 0 })),
      index,
    };
  }
  let halves = [first, last].map((end) => pointBetween(end, here, points[index]));
  while (!model.planThrough(points.toSpliced(index, 1, ...halves), road.design) && halves[0].radius > LEAST_GAP)
    halves = halves.map((half) => ({ ...half, radius: TIGHTENING * half.radius, spiral: TIGHTENING * half.spiral }));
  return { road: withPoints(model, road, points.toSpliced(index, 1, ...halves)), index: index + 1 };
}

/** A vertical curve becomes two that touch. */
export function withPviAdded(model: RoadModel, road: EditedRoad, station: number): Addition {
  const { profile } = road.design;
  const drawing = model.draw(road.design);
  const curveEnds = profile.flatMap((pvi) => [pvi.station - pvi.curve / 2, pvi.station + pvi.curve / 2]);
  const { isCurve, index, from, to, at } = partNear([0, ...curveEnds, drawing.alignment.planLength], station);
  const [first, here, last] = drawing.stationsAt([from, at, to]);
  if (!isCurve) {
    const curve = Math.min(model.problem.limits.minVerticalCurve ?? 0, 2 * (at - from), 2 * (to - at));
    return {
      road: withProfile(road, profile.toSpliced(index, 0, { station: at, elevation: here.road, curve })),
      index,
    };
  }
  const pvi = profile[index];
  const halves = [first, last].map((end) => {
    const middle = (end.station + at) / 2;
    const grade = (pvi.elevation - end.road) / (pvi.station - end.station);
    return { station: middle, elevation: end.road + grade * (middle - end.station), curve: Math.abs(at - end.station) };
  });
  return { road: withProfile(road, profile.toSpliced(index, 1, ...halves)), index: index + 1 };
}
