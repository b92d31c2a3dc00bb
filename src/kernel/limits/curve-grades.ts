// The steepest grade in a curve, which falls as the curve sharpens.
import { Limit, Settings } from '../generated/tables';
import { Plan } from '../geometry/plan';
import { firstExactStation, lastExactStation, nextBreak, Profile, slopeAt } from '../geometry/profile';
import { outsideLock } from '../locks/ranges';
import { greater, lesser } from '../numbers';
import { excessOf, listGentleRows } from './gentle-rows';
import { steepestClimb, steepestDescent } from './grades';
import { combinedGradeOn } from './roadbed';
import { check, checkAgainst, Violations } from './violations';

/** Meters. A shorter element is no part of the road. */
const LEAST_RUN: f64 = 1e-7;

// @inline
function compensated(settings: Settings, onTangent: f64, curvature: f64): f64 {
  return greater(onTangent - 0.01 * settings.gradeCompensation * abs(curvature), 0);
}

/** By every rule at once, for a search that has only arcs. `onTangent` is the limit in the direction of travel. */
export function steepestInCurve(settings: Settings, onTangent: f64, curvature: f64): f64 {
  const tight = abs(curvature) * settings.tightRadius > 1 ? settings.tightGrade : Infinity;
  const isCombined = settings.combinedGrade < Infinity && curvature !== 0;
  const combined = isCombined ? combinedGradeOn(settings, 1 / abs(curvature)) : Infinity;
  return lesser(compensated(settings, onTangent, curvature), lesser(tight, combined));
}

/** In percent. */
function excessAt(plan: Plan, element: i32, profile: Profile, settings: Settings, station: f64): f64 {
  const share = (station - plan.station[element]) / plan.run[element];
  const curvature = plan.startCurvature[element] + share * (plan.endCurvature[element] - plan.startCurvature[element]);
  const climb = compensated(settings, steepestClimb(settings), curvature);
  return excessOf(slopeAt(profile, station), climb, compensated(settings, steepestDescent(settings), curvature));
}

/**
 * Slope and curvature both change evenly between the ends of elements and of parabolas, so the worst place is one of
 * those. The ends of an arc are checked apart, since the search often finds both at the limit.
 */
export function checkCompensation(plan: Plan, profile: Profile, settings: Settings, violations: Violations): void {
  if (settings.gradeCompensation === 0) return;
  for (let element = 0; element < plan.count; element++) {
    if (plan.startCurvature[element] + plan.endCurvature[element] === 0) continue;
    const first = greater(plan.station[element], firstExactStation(profile));
    const last = lesser(plan.station[element + 1], lastExactStation(profile));
    const from = outsideLock(violations.locks, first, 1);
    const to = outsideLock(violations.locks, last, -1);
    if (to - from < LEAST_RUN) continue;
    const atFrom = excessAt(plan, element, profile, settings, from);
    const atTo = excessAt(plan, element, profile, settings, to);
    // A curve that is too steep where a lock ends cannot be made gentle.
    if ((from > first && atFrom > 0) || (to < last && atTo > 0)) continue;
    const isArc = plan.startCurvature[element] === plan.endCurvature[element];
    if (isArc && violations.isForDescent) {
      const climb = compensated(settings, steepestClimb(settings), plan.startCurvature[element]);
      const descent = compensated(settings, steepestDescent(settings), plan.startCurvature[element]);
      listGentleRows(profile, from, to, climb, descent, Limit.Grade, violations);
      continue;
    }
    let worst = isArc ? -100.0 : greater(atFrom, atTo);
    for (let station = nextBreak(profile, from); station < to; station = nextBreak(profile, station)) {
      if (outsideLock(violations.locks, station, 1) === station)
        worst = greater(worst, excessAt(plan, element, profile, settings, station));
    }
    check(violations, Limit.Grade, 0.5 * (from + to), worst);
    if (!isArc) continue;
    checkAgainst(violations, Limit.Grade, from, atFrom, 100 * abs(slopeAt(profile, from)) - atFrom);
    checkAgainst(violations, Limit.Grade, to, atTo, 100 * abs(slopeAt(profile, to)) - atTo);
  }
}
