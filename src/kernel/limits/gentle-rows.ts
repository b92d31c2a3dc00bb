// A limit on the grade of a stretch, as a descent must see it. The best road has several places at the limit at once,
// and a parabola that ends just where the stretch begins. One check for the steepest place would have a kink there.
import { Limit } from '../generated/tables';
import { advanceGrade, gradeIndexAt, isStraightWithin, Profile, slopeOn } from '../geometry/profile';
import { greater, lesser } from '../numbers';
import { check, Violations } from './violations';

/** In percent, for a check that has nothing to measure. */
const AMPLE_ROOM: f64 = -100;

/** In percent. */
// @inline
export function excessOf(slope: f64, climb: f64, descent: f64): f64 {
  return 100 * greater(slope - climb, -slope - descent);
}

/** At the stretch's start (`way` −1) or end. On a straight grade, it is that of the parabola outside, continued inward. */
function excessAtEnd(profile: Profile, k: i32, station: f64, way: i32, climb: f64, descent: f64): f64 {
  const along = station - profile.station[k];
  const slope = slopeOn(profile, k, along);
  const excess = excessOf(slope, climb, descent);
  const reach = way < 0 ? profile.after[k] : profile.before[k + 1];
  const inward = (way < 0 ? along : profile.run[k] - along) / reach - 1;
  if (!(inward > 0 && reach > 0) || slope !== profile.grade[k]) return excess;
  const steepening = slopeOn(profile, k, way < 0 ? 0 : profile.run[k]) - slope;
  const side = slope - climb > -slope - descent ? 100.0 : -100.0;
  return lesser(excess, greater(excess - side * steepening * inward, AMPLE_ROOM));
}

/** Five checks: the ends, the first straight grade, the last, and the steepest of the others. */
export function listGentleRows(
  profile: Profile,
  from: f64,
  to: f64,
  climb: f64,
  descent: f64,
  limit: Limit,
  violations: Violations,
): void {
  const first = gradeIndexAt(profile, from);
  const last = advanceGrade(profile, first, to);
  let ofFirst = NaN;
  let ofLast = AMPLE_ROOM;
  let ofOthers = AMPLE_ROOM;
  for (let k = first; k <= last; k++) {
    if (!isStraightWithin(profile, k, from, to)) continue;
    const excess = excessOf(profile.grade[k], climb, descent);
    ofOthers = greater(ofOthers, ofLast);
    if (isNaN(ofFirst)) ofFirst = excess;
    else ofLast = excess;
  }
  check(violations, limit, from, excessAtEnd(profile, first, from, -1, climb, descent));
  check(violations, limit, to, excessAtEnd(profile, last, to, 1, climb, descent));
  check(violations, limit, from, isNaN(ofFirst) ? AMPLE_ROOM : ofFirst);
  check(violations, limit, to, ofLast);
  check(violations, limit, 0.5 * (from + to), ofOthers);
}
