// A standard's limits on the profile. As with curves, the checks are the same in number and order whatever they find.
import { Held, Kind, LockKind } from '../../shared/road/kernel-enums';
import { Limit, Settings } from '../generated/tables';
import {
  advanceGrade,
  firstExactStation,
  gradeChange,
  gradeIndexAt,
  isStraightWithin,
  lastExactStation,
  Profile,
  slopeAt,
  slopeOn,
} from '../geometry/profile';
import { kindOfStretch, Structures, stretchCount, stretchEnd, stretchStart } from '../geometry/structures';
import { hasBit, holdsNext } from '../locks/holds';
import { outsideLock, touchesLock } from '../locks/ranges';
import { clamp, greater, lesser } from '../numbers';
import { Curves, curveOf } from './curves';
import { listGentleRows } from './gentle-rows';
import { check, checkAgainst, Violations } from './violations';

/** Toward the end. Every check, fit and search takes the grade limits from these two. */
// @inline
export function steepestClimb(settings: Settings): f64 {
  return lesser(lesser(settings.maxGrade, settings.tangentGrade), settings.maxClimb);
}

// @inline
export function steepestDescent(settings: Settings): f64 {
  return lesser(lesser(settings.maxGrade, settings.tangentGrade), settings.maxDescent);
}

/** The shortest parabola for a change of grade. */
// @inline
export function leastVerticalCurve(settings: Settings, change: f64): f64 {
  return greater(settings.minVerticalCurve, greater(settings.sagK * change, -settings.crestK * change));
}

export function checkGrades(profile: Profile, settings: Settings, violations: Violations): void {
  // Of the grade since the last true PVI, which runs on past the plain ones that mark a lock's ends.
  let first = 0;
  let length: f64 = 0;
  let isFree = false;
  for (let k = 0; k < profile.count; k++) {
    const station = profile.station[k];
    const run = profile.run[k];
    const held = profile.held[k];
    if (
      !touchesLock(violations.locks, LockKind.Whole, station + profile.after[k], station + run - profile.before[k + 1])
    ) {
      checkAgainst(
        violations,
        Limit.Grade,
        station + 0.5 * run,
        100 * (profile.grade[k] - steepestClimb(settings)),
        100 * steepestClimb(settings),
      );
      checkAgainst(
        violations,
        Limit.Grade,
        station + 0.5 * run,
        -100 * (profile.grade[k] + steepestDescent(settings)),
        100 * steepestDescent(settings),
      );
    }
    if (!holdsNext(held))
      check(violations, Limit.VerticalCurve, station + 0.5 * run, profile.after[k] + profile.before[k + 1] - run);
    if (k > 0 && held === 0) {
      const curve = profile.before[k] + profile.after[k];
      checkAgainst(
        violations,
        Limit.VerticalCurve,
        station,
        settings.minVerticalCurve - curve,
        -settings.minVerticalCurve,
      );
      checkAgainst(
        violations,
        Limit.VerticalCurve,
        station,
        settings.sagK * gradeChange(profile, k) - curve,
        -greater(settings.sagK * gradeChange(profile, k), 0),
      );
      checkAgainst(
        violations,
        Limit.VerticalCurve,
        station,
        -settings.crestK * gradeChange(profile, k) - curve,
        lesser(settings.crestK * gradeChange(profile, k), 0),
      );
    }
    if (!hasBit(held, Held.Plain)) first = k;
    length = first === k ? run : length + run;
    isFree = (first < k && isFree) || !holdsNext(held);
    if (first > 0 && isFree && k + 1 < profile.count && !hasBit(profile.held[k + 1], Held.Plain))
      checkAgainst(
        violations,
        Limit.GradeLength,
        profile.station[first] + 0.5 * length,
        settings.minGradeLength - length,
        -settings.minGradeLength,
      );
  }
}

/** Of the straight grades that lie between two stations, wholly or in part; 0 if there is none. */
function steepestStraight(profile: Profile, from: f64, to: f64): f64 {
  let steepest: f64 = 0;
  const first = gradeIndexAt(profile, from);
  for (let k = first, last = advanceGrade(profile, first, to); k <= last; k++)
    if (isStraightWithin(profile, k, from, to)) steepest = greater(steepest, abs(profile.grade[k]));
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
  if (violations.isForDescent) {
    listGentleRows(profile, from, to, most, most, limit, violations);
    return;
  }
  checkAgainst(violations, limit, from, 100 * (abs(slopeAt(profile, from)) - most), 100 * most);
  checkAgainst(violations, limit, to, 100 * (abs(slopeAt(profile, to)) - most), 100 * most);
  checkAgainst(violations, limit, 0.5 * (from + to), 100 * (steepestStraight(profile, from, to) - most), 100 * most);
}

/** Each tunnel is taken to reach `margin` meters past its portals. */
export function checkTunnelGrades(
  structures: Structures,
  profile: Profile,
  settings: Settings,
  margin: f64,
  violations: Violations,
): void {
  for (let stretch = 1; settings.tunnelGrade < Infinity && stretch < stretchCount(structures); stretch += 2) {
    if (kindOfStretch(structures, stretch) !== Kind.Tunnel) continue;
    const first = greater(stretchStart(structures, stretch) - margin, firstExactStation(profile));
    const last = lesser(stretchEnd(structures, stretch) + margin, lastExactStation(profile));
    // Grade by grade, since the search may find them all at the limit.
    for (let k = gradeIndexAt(profile, first); k < profile.count && profile.station[k] < last; k++) {
      const from = greater(first, profile.station[k]);
      const to = lesser(last, profile.station[k + 1]);
      if (from < to && !touchesLock(violations.locks, LockKind.Whole, from, to)) {
        const along = clamp(profile.after[k], from - profile.station[k], to - profile.station[k]);
        const atEnds = greater(
          from === first ? abs(slopeOn(profile, k, from - profile.station[k])) : 0,
          to === last ? abs(slopeOn(profile, k, to - profile.station[k])) : 0,
        );
        const steepest = greater(abs(slopeOn(profile, k, along)), atEnds);
        checkAgainst(
          violations,
          Limit.Grade,
          0.5 * (from + to),
          100 * (steepest - settings.tunnelGrade),
          100 * settings.tunnelGrade,
        );
      }
    }
  }
}

export function checkTightGrades(curves: Curves, profile: Profile, settings: Settings, violations: Violations): void {
  const most = settings.tightGrade;
  for (let index = 0; index < curves.count; index++) {
    const curve = curveOf(curves, index);
    if (isNaN(curve.tightFrom)) continue;
    const from = outsideLock(violations.locks, curve.tightFrom, 1);
    const to = outsideLock(violations.locks, curve.tightTo, -1);
    // A curve that is too steep where a lock ends cannot be made gentle.
    if (from > curve.tightFrom && (from >= to || abs(slopeAt(profile, from)) > most)) continue;
    if (to < curve.tightTo && (from >= to || abs(slopeAt(profile, to)) > most)) continue;
    checkGentle(profile, from, to, most, Limit.Grade, violations);
  }
}
