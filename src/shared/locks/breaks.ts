/** Points and PVIs give a design the problem's ends, and no gap or kink in plan. Elements that it carries need not. */
import { stationsOf } from '../alignment/centerline.js';
import { ROUNDING } from '../alignment/stationing.js';
import type { Violation } from '../design.js';
import type { Geometry } from '../geometry.js';
import { norm } from '../numbers.js';
import { endOf, wrapped } from '../plan-element.js';
import type { Problem } from '../problem.js';
import { LIMITS } from '../road/tables.js';
import type { Span } from './cut-curves.js';

/** Degrees. A file that is rounded to millimeters has smaller kinks. */
const LEAST_KINK = 0.01;

/** How far the road's start and its end are from the problem's. */
export function missedEnds({ start, end }: Problem, { elements, profile }: Geometry) {
  const places = [elements[0], endOf(elements[elements.length - 1])];
  return [profile[0], profile[profile.length - 1]].map(({ station, elevation }, i) => {
    const [x, y, z] = [start, end][i];
    return { station, inPlan: norm(places[i].x - x, places[i].y - y), inHeight: Math.abs(elevation - z) };
  });
}

/** Within `locked` they are the baseline's own. */
export function breaksOf(problem: Problem, geometry: Geometry, locked: Span[]): Violation[] {
  const { elements } = geometry;
  const ends = missedEnds(problem, geometry)
    .map(({ station, inPlan, inHeight }): Violation => ({ limit: 'end', station, amount: Math.max(inPlan, inHeight) }))
    .filter(({ amount }) => amount > LIMITS.end.tolerance);
  const joints = stationsOf(elements).flatMap((station, i): Violation[] => {
    const slack = LIMITS.lock.tolerance;
    if (i === 0 || locked.some(({ from, to }) => from + slack < station && station < to - slack)) return [];
    const [end, next] = [endOf(elements[i - 1]), elements[i]];
    const gap = norm(next.x - end.x, next.y - end.y);
    const kink = (Math.abs(wrapped(next.heading - end.heading)) * 180) / Math.PI;
    if (gap > ROUNDING) return [{ limit: 'overlap', station, amount: gap }];
    return kink > LEAST_KINK ? [{ limit: 'tieIn', station, amount: kink }] : [];
  });
  return [...ends, ...joints];
}
