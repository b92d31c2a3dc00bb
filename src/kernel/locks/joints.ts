// Where a free stretch joins a locked one. On a tangent, or on a straight grade, that is a tie-in. A cut curve keeps its
// circle, or its parabola, and the free road leaves it on a tangent to that.
import { Held } from '../../shared/road/kernel-enums';
import { Limit } from '../generated/tables';
import { Corners, setbackFor, tangentOfLeg } from '../geometry/corners';
import { gradeChange, Profile } from '../geometry/profile';
import { check } from '../limits/violations';
import { clamp, DEGREES_PER_RADIAN, greater } from '../numbers';
import { Road } from '../road';
import { HeldCorner, Holds, hasBit, heldCorner, heldPvi, rowOf, wayOut } from './holds';
import { placeCutPvi } from './place';

/** Radians that a cut curve turns, and meters of a cut vertical curve. */
const LEAST_TURN: f64 = 1e-4;
const WIDEST_TURN: f64 = 3;
const LEAST_LENGTH: f64 = 1e-3;
/** A kink in grade tilts the locked grade before it, so it counts for more. */
const GRADE_WEIGHT: f64 = 10;

/** From a cut curve's center to the tangents, which spirals push outward; negative if it turns right. */
function reachOf(row: HeldCorner): f64 {
  return row.side * (setbackFor(1, row.radius, row.spiral) - setbackFor(0, row.radius, row.spiral));
}

function centerX(row: HeldCorner): f64 {
  return row.x + setbackFor(0, row.radius, row.spiral) * row.headingX - reachOf(row) * row.headingY;
}

function centerY(row: HeldCorner): f64 {
  return row.y + setbackFor(0, row.radius, row.spiral) * row.headingY + reachOf(row) * row.headingX;
}

/** Slides a cut curve's corner to where its leg runs to the next corner, or along that one's circle if it is cut too. */
function aimCorner(corners: Corners, holds: Holds, corner: i32): void {
  if (!hasBit(corners.held[corner], Held.Cut)) return;
  const row = heldCorner(holds, rowOf(corners.held[corner]));
  const next = corner + wayOut(corners.held[corner]);
  const isCut = hasBit(corners.held[next], Held.Cut);
  const other = isCut ? heldCorner(holds, rowOf(corners.held[next])) : row;
  const dx = (isCut ? centerX(other) : corners.values[3 * next]) - centerX(row);
  const dy = (isCut ? centerY(other) : corners.values[3 * next + 1]) - centerY(row);
  const aside = (isCut ? -reachOf(other) : 0) - reachOf(row);
  const ahead = sqrt(greater(dx * dx + dy * dy - aside * aside, 0));
  const x = ahead * dx + aside * dy;
  const y = ahead * dy - aside * dx;
  const turn = row.side * Math.atan2(row.headingX * y - row.headingY * x, row.headingX * x + row.headingY * y);
  const setback = setbackFor(Math.tan(0.5 * clamp(turn, LEAST_TURN, WIDEST_TURN)), row.radius, row.spiral);
  corners.values[3 * corner] = row.x + setback * row.headingX;
  corners.values[3 * corner + 1] = row.y + setback * row.headingY;
}

/** After the corners between these two have moved. */
export function aimCutCorners(corners: Corners, holds: Holds, before: i32, after: i32): void {
  aimCorner(corners, holds, before);
  aimCorner(corners, holds, after);
}

/** The grade from PVI k to the next, along the parabola of either that is cut. Their locked ends are at `from` and `to`. */
function commonGrade(profile: Profile, holds: Holds, k: i32, from: f64, to: f64): f64 {
  // The gap between their tangents of grade g is a·g² + b·g + c. A PVI is a parabola of no length.
  let a: f64 = 0;
  let b: f64 = 0;
  let c: f64 = 0;
  for (let pvi = k, sign = -1.0; pvi <= k + 1; pvi++, sign = -sign) {
    if (!hasBit(profile.held[pvi], Held.Cut)) {
      b -= sign * profile.station[pvi];
      c += sign * profile.elevation[pvi];
      continue;
    }
    const row = heldPvi(holds, rowOf(profile.held[pvi]));
    a -= 0.5 * sign * row.flatness;
    b += sign * (row.flatness * row.grade - (pvi === k ? from : to));
    c += sign * (row.elevation - 0.5 * row.flatness * row.grade * row.grade);
  }
  const root = sqrt(greater(b * b - 4 * a * c, 0));
  return b < 0 && root > 0 ? (2 * c) / (root - b) : (-b - root) / (2 * a);
}

/** As `aimCutCorners`. If their curves are cut, the locked ends of those are at `from` and `to`. */
export function aimCutPvis(profile: Profile, holds: Holds, before: i32, after: i32, from: f64, to: f64): void {
  for (let k = before; k <= after; k += after - before) {
    if (!hasBit(profile.held[k], Held.Cut)) continue;
    const row = heldPvi(holds, rowOf(profile.held[k]));
    const grade = commonGrade(profile, holds, k === before ? k : k - 1, from, to);
    const length = f64(wayOut(profile.held[k])) * (grade - row.grade) * row.flatness;
    placeCutPvi(profile, k, row, k === before ? from : to, length > LEAST_LENGTH ? length : LEAST_LENGTH);
  }
}

/** A cut curve covers what is locked of it. One that breaks a limit grows no longer. */
export function checkCutCurves(road: Road): void {
  const corners = road.corners;
  for (let corner = 1; corner <= corners.points && road.site.holds.cornerCount > 0; corner++) {
    const flags = corners.held[corner];
    if (!hasBit(flags, Held.Cut)) continue;
    const row = heldCorner(road.site.holds, rowOf(flags));
    const length = f64(wayOut(flags)) * row.side * row.radius * corners.turn[corner];
    const station = road.plan.station[tangentOfLeg(corner) - 2];
    check(road.violations, Limit.Lock, station, row.least - length);
    if (row.most < Infinity) check(road.violations, Limit.Lock, station, length - row.most);
  }
}

/** The same in profile, where a grade that is too steep grows no longer either. */
export function checkCutGrades(road: Road): void {
  const profile = road.profile;
  for (let k = 1; k < profile.count && road.site.holds.pviCount > 0; k++) {
    const flags = profile.held[k];
    if (!hasBit(flags, Held.Entry | Held.Exit)) continue;
    const row = heldPvi(road.site.holds, rowOf(flags));
    const isCut = hasBit(flags, Held.Cut);
    const length = isCut ? 2 * profile.before[k] : profile.run[wayOut(flags) > 0 ? k : k - 1];
    if (isCut) check(road.violations, Limit.Lock, profile.station[k], row.least - length);
    if (row.most < Infinity) check(road.violations, Limit.Lock, profile.station[k], length - row.most);
  }
}

/** Joints have no kink by construction, unless a free stretch has too few corners or PVIs. */
export function checkKinks(road: Road): void {
  const holds = road.site.holds;
  const corners = road.corners;
  const profile = road.profile;
  for (let corner = 1; corner <= corners.points; corner++) {
    const flags = corners.held[corner];
    if (!hasBit(flags, Held.Entry | Held.Exit)) continue;
    const row = heldCorner(holds, rowOf(flags));
    const leg = wayOut(flags) > 0 ? corner : corner - 1;
    const x = f64(wayOut(flags)) * corners.legX[leg];
    const y = f64(wayOut(flags)) * corners.legY[leg];
    const miss = hasBit(flags, Held.Cut)
      ? x * (centerY(row) - corners.values[3 * corner + 1]) -
        y * (centerX(row) - corners.values[3 * corner]) -
        reachOf(row)
      : DEGREES_PER_RADIAN * Math.atan2(row.headingX * y - row.headingY * x, row.headingX * x + row.headingY * y);
    check(road.violations, Limit.TieIn, road.plan.station[tangentOfLeg(leg)], abs(miss));
  }
  for (let k = 1; k < profile.count; k++) {
    const flags = profile.held[k];
    if (!hasBit(flags, Held.Entry | Held.Exit)) continue;
    const row = heldPvi(holds, rowOf(flags));
    const miss = hasBit(flags, Held.Cut)
      ? gradeChange(profile, k) - (2 * profile.before[k]) / row.flatness
      : profile.grade[wayOut(flags) > 0 ? k : k - 1] - row.grade;
    check(road.violations, Limit.TieIn, profile.station[k], GRADE_WEIGHT * 100 * abs(miss));
  }
}
