/** A drawing's profile as CAD programs take it. */

import { gradeBetween } from '../../shared/alignment/parabolas.js';
import { InputError } from '../../shared/errors.js';
import type { ProfilePoint } from '../../shared/geometry.js';
import type { GradeBreak } from '../../shared/road/drawing.js';
import { LIMITS } from '../../shared/road/tables.js';

/** Stations closer than this count as one. */
export const SAME_STATION: number = 1e-3;
const SAME_HEIGHT = 5e-4;
/** Left between parabolas that touch, so that rounding never makes them overlap, which CAD programs refuse. */
const CURVE_CLEARANCE = 1e-7;

/** Stations must rise strictly, but the nodes of a piece of no length share one. */
function distinctBreaks(profile: GradeBreak[]): GradeBreak[] {
  const end = profile[profile.length - 1];
  const kept = [profile[0]];
  for (const next of profile.slice(1, -1))
    if (Math.min(next.station - kept[kept.length - 1].station, end.station - next.station) >= SAME_STATION)
      kept.push(next);
  return [...kept, end];
}

/** An imported circle is barely unsymmetric, and more programs take a symmetric parabola. */
function reachBefore(breaks: GradeBreak[], i: number): number {
  const { curveLength, before } = breaks[i];
  if (before === undefined) return curveLength / 2;
  const change = gradeBetween(breaks[i], breaks[i + 1]) - gradeBetween(breaks[i - 1], breaks[i]);
  const mostError = Math.abs(change * (2 * before - curveLength)) / 8;
  return mostError < SAME_HEIGHT ? curveLength / 2 : before;
}

/** Parabolas that overlap are shortened. */
export function profilePoints(profile: GradeBreak[]): ProfilePoint[] {
  const breaks = distinctBreaks(profile);
  const points = breaks.map(({ station, elevation, curveLength }, i) => {
    if (curveLength < SAME_STATION) return { station, elevation, before: 0, after: 0 };
    const before = reachBefore(breaks, i);
    return { station, elevation, before, after: curveLength - before };
  });
  const share = (i: number): number =>
    (points[i + 1].station - points[i].station - CURVE_CLEARANCE) / (points[i].after + points[i + 1].before);
  return points.map((point, i) => {
    if (point.before === 0) return point;
    const scale = Math.min(1, share(i - 1), share(i));
    return { ...point, before: point.before * scale, after: point.after * scale };
  });
}

/** The worst place where a parabola runs into the next, or past an end of the road, and by how many meters. */
export function verticalOverlap(profile: GradeBreak[]): { station: number; amount: number } | undefined {
  const begins = ({ station, curveLength, before = curveLength / 2 }: GradeBreak): number => station - before;
  return profile
    .slice(1)
    .map((next, i) => ({
      station: (profile[i].station + next.station) / 2,
      amount: begins(profile[i]) + profile[i].curveLength - begins(next),
    }))
    .filter(({ amount }) => amount > LIMITS.verticalCurve.tolerance)
    .sort((a, b) => b.amount - a.amount)[0];
}

/** For formats that state the curves. They have no way to say an overlap, and with shorter curves it is another road. */
export function statedProfile(profile: GradeBreak[]): ProfilePoint[] {
  const overlap = verticalOverlap(profile);
  if (overlap)
    throw new InputError(
      `The vertical curves overlap by ${overlap.amount.toFixed(3)} m at station ${overlap.station.toFixed(1)}, ` +
        'which CAD programs refuse. Shorten one of them.',
    );
  return profilePoints(profile);
}
