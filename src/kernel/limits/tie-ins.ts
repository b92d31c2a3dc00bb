import { LockKind } from '../../shared/road/kernel-enums';
import { Limit, Settings } from '../generated/tables';
import { Plan } from '../geometry/plan';
import { Profile } from '../geometry/profile';
import { isLocked } from '../locks/ranges';
import { DEGREES_PER_RADIAN } from '../numbers';
import { check, Violations } from './violations';

/** The heading wanted is in radians counterclockwise from east. Either that or the grade may be NaN, for any. */
export function checkTieIn(
  plan: Plan,
  node: i32,
  grade: f64,
  heading: f64,
  wantedGrade: f64,
  violations: Violations,
): void {
  const station = plan.station[node];
  if (!isNaN(wantedGrade)) check(violations, Limit.TieIn, station, 100 * abs(grade - wantedGrade));
  if (isNaN(heading)) return;
  const ahead = plan.headingX[node] * Math.cos(heading) + plan.headingY[node] * Math.sin(heading);
  const left = plan.headingY[node] * Math.cos(heading) - plan.headingX[node] * Math.sin(heading);
  check(violations, Limit.TieIn, station, DEGREES_PER_RADIAN * abs(Math.atan2(left, ahead)));
}

/** A lock at an end overrules the tie-in there. */
// @inline
function unlessLocked(wanted: f64, kind: LockKind, station: f64, violations: Violations): f64 {
  return isLocked(violations.locks, kind, station, station) ? NaN : wanted;
}

export function checkTieIns(plan: Plan, profile: Profile, settings: Settings, violations: Violations): void {
  const end = plan.station[plan.count];
  const startHeading = unlessLocked(settings.startHeading, LockKind.Plan, 0, violations);
  const startGrade = unlessLocked(settings.startGrade, LockKind.Whole, 0, violations);
  const endHeading = unlessLocked(settings.endHeading, LockKind.Plan, end, violations);
  const endGrade = unlessLocked(settings.endGrade, LockKind.Whole, end, violations);
  checkTieIn(plan, 0, profile.grade[0], startHeading, startGrade, violations);
  checkTieIn(plan, plan.count, profile.grade[profile.count - 1], endHeading, endGrade, violations);
}
