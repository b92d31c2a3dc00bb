// A standard's limits on the profile. As with curves, the checks are the same in number and order whatever they find.
import { Limit, Settings } from '../generated/tables';
import { advanceGrade, gradeChange, gradeIndexAt, Profile, slopeAt } from '../geometry/profile';
import { greater, lesser } from '../numbers';
import { Curves, curveOf } from './curves';
import { check, Violations } from './violations';

/** Toward the end. Every check, fit and search takes the grade limits from these two. */
// @inline
export function steepestClimb(settings: Settings): f64 {
  return lesser(settings.maxGrade, settings.maxClimb);
}

// @inline
export function steepestDescent(settings: Settings): f64 {
  return lesser(settings.maxGrade, settings.maxDescent);
}

/** The shortest parabola for a change of grade. */
// @inline
export function leastVerticalCurve(settings: Settings, change: f64): f64 {
  return greater(settings.minVerticalCurve, greater(settings.sagK * change, -settings.crestK * change));
}

export function checkGrades(profile: Profile, settings: Settings, violations: Violations): void {
  for (let k = 0; k < profile.count; k++) {
    const station = profile.station[k];
    const run = profile.run[k];
    check(violations, Limit.Grade, station + 0.5 * run, 100 * (profile.grade[k] - steepestClimb(settings)));
    check(violations, Limit.Grade, station + 0.5 * run, -100 * (profile.grade[k] + steepestDescent(settings)));
    check(violations, Limit.VerticalCurve, station + 0.5 * run, profile.after[k] + profile.before[k + 1] - run);
    if (k === 0) continue;
    const curve = profile.before[k] + profile.after[k];
    check(violations, Limit.VerticalCurve, station, settings.minVerticalCurve - curve);
    check(violations, Limit.VerticalCurve, station, settings.sagK * gradeChange(profile, k) - curve);
    check(violations, Limit.VerticalCurve, station, -settings.crestK * gradeChange(profile, k) - curve);
    if (k + 1 < profile.count) check(violations, Limit.GradeLength, station + 0.5 * run, settings.minGradeLength - run);
  }
}

/** Of the straight grades that lie between two stations, wholly or in part; 0 if there is none. */
function steepestStraight(profile: Profile, from: f64, to: f64): f64 {
  let steepest: f64 = 0;
  const first = gradeIndexAt(profile, from);
  for (let k = first, last = advanceGrade(profile, first, to); k <= last; k++)
    if (profile.station[k] + profile.after[k] <= to && profile.station[k + 1] - profile.before[k + 1] >= from)
      steepest = greater(steepest, abs(profile.grade[k]));
  return steepest;
}

/** The slope changes evenly in a parabola, so a stretch is steepest at one of its ends or on a straight grade. */
export function checkGentle(
  profile: Profile,
  from: f64,
  to: f64,
  most: f64,
  limit: Limit,
  violations: Violations,
): void {
  check(violations, limit, from, 100 * (abs(slopeAt(profile, from)) - most));
  check(violations, limit, to, 100 * (abs(slopeAt(profile, to)) - most));
  check(violations, limit, 0.5 * (from + to), 100 * (steepestStraight(profile, from, to) - most));
}

export function checkTightGrades(curves: Curves, profile: Profile, settings: Settings, violations: Violations): void {
  for (let index = 0; index < curves.count; index++) {
    const curve = curveOf(curves, index);
    if (!isNaN(curve.tightFrom))
      checkGentle(profile, curve.tightFrom, curve.tightTo, settings.tightGrade, Limit.Grade, violations);
  }
}
