// The merit of a window: what it costs, with the penalties for the limits that it misses.

import { Held } from '../../shared/road/kernel-enums';
import { END, START } from '../ends/end';
import { Limit, Quantity, Settings, tuning } from '../generated/tables';
import { arcLength, Corners, radiusAt, tangentLength, tangentOfLeg } from '../geometry/corners';
import { planLength } from '../geometry/plan';
import { gradeChangeUpTo } from '../geometry/profile';
import { outsideBox } from '../limits/boxes';
import { checkCompensation } from '../limits/curve-grades';
import { curveOf, curvesAtCorners, leastTangent } from '../limits/curves';
import { checkEndGrades, checkViaPlatform } from '../limits/ends';
import { checkGrades, checkTightGrades, checkTunnelGrades } from '../limits/grades';
import { allowsHairpins, unlessTightHairpin } from '../limits/hairpins';
import { checkLeastGrades } from '../limits/least-grades';
import { checkCombinedGrades, checkRunoffs } from '../limits/roadbed';
import { checkStretches, findSteepStretches } from '../limits/sustained-grades';
import { checkHeldGrade, checkHeldHeading, checkTieIn, checkTieIns } from '../limits/tie-ins';
import { passVia } from '../limits/via';
import { check, clearViolations } from '../limits/violations';
import { hasBit, holdsNext } from '../locks/holds';
import { checkCutCurves, checkCutGrades, checkKinks } from '../locks/joints';
import { clear } from '../memory';
import { greater } from '../numbers';
import { measureLine } from '../pricing/price';
import { truckDelayUpTo } from '../pricing/truck-delay';
import { Road } from '../road';
import { layOutCurves } from '../section/roadbed-layout';
import { meanTurnoutWidth } from '../section/turnouts';
import { widenedAreaUpTo } from '../section/widened-area';
import { costOf, Site, viaOf } from '../site';
import { checkCompound, countHairpins, isCompound } from './compound';
import { checkSlide, onwardCost } from './free-ends';
import { checkUnlessHairpin } from './hairpin-corners';
import {
  balancePrice,
  balanceSoftness,
  featureLength,
  heightPenalty,
  huber,
  needsMassCurve,
  Objective,
  planPenalty,
} from './objective';
import { penaltyFor } from './sample-rows';
import { Encounters, listClearances } from './sampled-clearance';
import { listCrossings } from './sampled-crossings';
import { haulCost, SampledHaul, traceMass } from './sampled-haul';
import { listSampledLimits } from './sampled-limits';
import { movingCost } from './sampled-pits';
import { listRoom } from './sampled-room';
import { listSightRows } from './sampled-sight';
import { listVias } from './sampled-vias';
import { priceSamples, Sampler, sumOfRows } from './sampler';
import { Samples } from './samples';
import { extendProfile, followLocks, lastFreeCorner, lastStation, Window } from './window';

/** Meters, and percent, kept from a limit on the line. */
const LENGTH_MARGIN: f64 = 0.02;
const GRADE_MARGIN: f64 = 0.004;

/** A window, and how it sits in its road. */
@unmanaged
export class Trial {
  window: Window;
  objective: Objective;
  sampler: Sampler = new Sampler();
  /** The road's own samples, of which the window replaces those from `wholeFirst` up to `wholeEnd`. */
  whole: Samples;
  wholeFirst: i32 = 0;
  wholeEnd: i32 = 0;
  outsideSurplus: f64 = 0;
  /** The whole road's surplus, from which the next merit is to take that of the rest; else NaN. */
  totalSurplus: f64 = NaN;
  haul: SampledHaul = new SampledHaul();
  encounters: Encounters = new Encounters();
  /** Of the last merit: the part that is penalties. */
  penalty: f64 = 0;
  /** The part of that from limits which are seen only on samples. */
  sampledPenalty: f64 = 0;
  /** A percent too steep gains height in proportion to a grade's length, and so must its penalty grow. */
  longestGrade: f64 = 0;
  /** How many merits have been worked out. */
  evaluations: i32 = 0;

  constructor(site: Site, objective: Objective, whole: Samples) {
    this.window = new Window(site);
    this.objective = objective;
    this.whole = whole;
  }
}

/** How long a leg's tangent must be. It runs on through the plain corners of a lock, to the curves beyond. */
function tangentNeeded(corners: Corners, leg: i32, settings: Settings): f64 {
  let behind = leg;
  let ahead = leg + 1;
  let beyond: f64 = 0;
  while (behind > 0 && hasBit(corners.held[behind], Held.Plain)) beyond += tangentLength(corners, --behind);
  while (ahead <= corners.points && hasBit(corners.held[ahead], Held.Plain)) beyond += tangentLength(corners, ahead++);
  const isInner = behind > 0 && ahead <= corners.points;
  const least = isInner ? leastTangent(settings, corners.turn[behind] * corners.turn[ahead] > 0) : 0;
  return greater(greater(least, tuning.leastTangent) - beyond, 0);
}

/** The limits on tangents and on the lengths of curves, leg by leg. */
function checkLegs(part: Road): void {
  const corners = part.corners;
  const settings = part.site.settings;
  const violations = part.violations;
  let wasCompound: bool = false;
  for (let leg = 0; leg <= corners.points; leg++) {
    const station = part.plan.station[tangentOfLeg(leg)];
    const isFree = corners.held[leg] === 0;
    const isJoined: bool = !wasCompound && isFree && corners.held[leg + 1] === 0 && isCompound(corners, leg);
    if (isJoined) checkCompound(corners, leg, station, settings, violations);
    else if (!holdsNext(corners.held[leg]))
      check(violations, Limit.Tangent, station, tangentNeeded(corners, leg, settings) - tangentLength(corners, leg));
    if (leg > 0 && isFree && !isJoined && !wasCompound) {
      if (corners.spiral[leg] > 0) check(violations, Limit.Overlap, station, -arcLength(corners, leg));
      const turn = corners.turn[leg];
      const radius = radiusAt(corners, leg);
      const lack = settings.minCurve - curveOf(part.curves, leg - 1).length;
      check(violations, Limit.CurveLength, station, unlessTightHairpin(settings, lack, turn, radius));
      if (allowsHairpins(settings)) checkUnlessHairpin(corners, leg, turn, radius, station, settings, violations);
    }
    wasCompound = isJoined;
  }
}

/** Lists the checks of the limits that the line alone decides, met or not. Those of the plan come first. */
export function checkPlanLimits(window: Window): void {
  const part = window.part;
  const site = part.site;
  const violations = part.violations;
  violations.isListing = violations.isForDescent = true;
  violations.threshold = -Infinity;
  clearViolations(violations);
  curvesAtCorners(part.corners, part.plan, site.settings, part.curves);
  followLocks(window);
  checkLegs(part);
  if (window.corners.firstInRoad === 0) checkHeldHeading(part.plan, site.settings, 1, violations);
  if (window.corners.hasEnd) checkHeldHeading(part.plan, site.settings, -1, violations);
  if (site.hasVaryingBed) {
    layOutCurves(part);
    checkRunoffs(part);
  }
  checkCutCurves(part);
  checkSlide(window.start, part, START);
  checkSlide(window.end, part, END);
  if (site.boxCount === 0) return;
  // The other corners are held in their boxes by bounds.
  const span = window.corners;
  const last = lastFreeCorner(window);
  if (span.first <= last && !isNaN(span.entryX))
    check(violations, Limit.Box, 0, outsideBox(site, span.firstInRoad + span.first - 1, part.corners, span.first));
  if (span.first <= last && !isNaN(span.exitX))
    check(violations, Limit.Box, 0, outsideBox(site, span.firstInRoad + last - 1, part.corners, last));
}

/** Of tunnels and sustained grades, it follows those that the last merit found. */
export function checkProfileLimits(trial: Trial): void {
  const window = trial.window;
  const part = window.part;
  const site = part.site;
  const last = lastStation(window);
  const to = window.to + planLength(part.plan) - window.length;
  const portalMargin = tuning.portalMargin * trial.objective.spacing * trial.objective.caution;
  checkGrades(part.profile, site.settings, part.violations);
  checkCutGrades(part);
  checkTightGrades(part.curves, part.profile, site.settings, part.violations);
  checkCombinedGrades(part);
  checkCompensation(part.plan, part.profile, site.settings, part.violations);
  checkTunnelGrades(trial.sampler.samples.structures, part.profile, site.settings, portalMargin, part.violations);
  checkLeastGrades(part, window.pvis.firstInRoad === 0, window.pvis.hasEnd);
  if (part.stretches.count > 0) checkStretches(part.stretches, extendProfile(window), site.settings, part.violations);
  if (window.pvis.firstInRoad === 0) checkHeldGrade(part.profile, site.settings, 1, part.violations);
  if (window.pvis.hasEnd) checkHeldGrade(part.profile, site.settings, -1, part.violations);
  checkEndGrades(site, part.profile, -window.offset, last, window.from, to, part.violations);
  for (let via = 0; via < site.viaCount; via++) {
    if (viaOf(site, via).platformLength === 0 || window.ownsVia[via] === 0) continue;
    passVia(site, part.plan, part.vias, via);
    checkViaPlatform(part, via, -window.offset, last, window.from, to);
  }
}

// @inline
function isOfGrade(limit: Limit): bool {
  return (
    limit === Limit.Grade || limit === Limit.Platform || limit === Limit.SustainedGrade || limit === Limit.LeastGrade
  );
}

// @inline
export function marginOf(limit: Limit): f64 {
  return isOfGrade(limit) ? GRADE_MARGIN : LENGTH_MARGIN;
}

// @inline
export function penaltyOf(trial: Trial, limit: Limit): f64 {
  const objective = trial.objective;
  if (isOfGrade(limit)) return 0.01 * trial.longestGrade * heightPenalty(objective, trial.window.part.site);
  if (limit === Limit.Radius) return tuning.radiusPenalty * planPenalty(objective);
  // On steep ground a meter short of its area would save a road a long detour.
  if (limit === Limit.End)
    return planPenalty(objective) + tuning.endPenalty * heightPenalty(objective, trial.window.part.site);
  if (limit === Limit.Junction) return tuning.junctionPenalty * planPenalty(objective);
  const isOfProfile = limit === Limit.VerticalCurve || limit === Limit.GradeLength;
  return (isOfProfile ? tuning.profileLengthPenalty : 1) * planPenalty(objective);
}

function widenedArea(part: Road): f64 {
  const settings = part.site.settings;
  const length = planLength(part.plan);
  return widenedAreaUpTo(part.roadbed, length) + (settings.turnoutWidth > 0 ? length * meanTurnoutWidth(settings) : 0);
}

/** What the line alone costs. Needs `layOutCurves`. */
export function lineCost(window: Window, objective: Objective): f64 {
  const part = window.part;
  clear(part.quantities, Quantity.Count);
  measureLine(part.plan, part.profile, part.quantities);
  const prices = objective.prices;
  if (part.site.hasVaryingBed) part.quantities[Quantity.Widening] = widenedArea(part);
  if (prices[Quantity.Hairpins] > 0) part.quantities[Quantity.Hairpins] = countHairpins(part.corners);
  if (prices[Quantity.GradeChange] > 0)
    part.quantities[Quantity.GradeChange] = 100 * gradeChangeUpTo(part.profile, Infinity);
  if (prices[Quantity.TruckDelay] > 0)
    part.quantities[Quantity.TruckDelay] = truckDelayUpTo(
      extendProfile(window),
      part.site.settings.truckSpeed,
      Infinity,
    );
  const onward = onwardCost(window.start, part, START) + onwardCost(window.end, part, END);
  return costOf(part.quantities, objective.prices, Quantity.Count) + onward;
}

/** The joints with locks, and the tie-ins of the free ends that the window has. */
function checkJoints(window: Window): void {
  const part = window.part;
  const settings = part.site.settings;
  const plan = part.plan;
  const profile = part.profile;
  const startHeading = window.corners.firstInRoad === 0 && part.corners.held[0] === 0 ? settings.startHeading : NaN;
  const startGrade = window.pvis.firstInRoad === 0 && profile.held[0] === 0 ? settings.startGrade : NaN;
  const endHeading =
    window.corners.hasEnd && part.corners.held[part.corners.points + 1] === 0 ? settings.endHeading : NaN;
  const endGrade = window.pvis.hasEnd && profile.held[profile.count] === 0 ? settings.endGrade : NaN;
  checkKinks(part);
  checkTieIn(plan, 0, profile.grade[0], startHeading, startGrade, part.violations);
  checkTieIn(plan, plan.count, profile.grade[profile.count - 1], endHeading, endGrade, part.violations);
}

/** With too few curves or PVIs to slide along a tie-in, it is met only by luck. */
function tieInPenalty(window: Window, objective: Objective): f64 {
  const part = window.part;
  const hasLocks = part.site.holds.cornerCount > 0;
  if (!hasLocks && (!window.isWhole || (part.corners.points > 0 && part.profile.count > 1))) return 0;
  clearViolations(part.violations);
  if (hasLocks) checkJoints(window);
  else checkTieIns(part.plan, part.profile, part.site.settings, part.violations);
  // A file's rounding leaves slight kinks where a free stretch is as it was.
  const tolerance = hasLocks ? 1e-3 : 1e-4;
  return part.violations.total < tolerance ? 0 : 100 * planPenalty(objective) * (1 + part.violations.total);
}

// @inline
export function netSurplus(trial: Trial): f64 {
  return trial.outsideSurplus + trial.sampler.samples.surplus + trial.objective.surplusError;
}

/** What the mass curve decides, if the whole road has this surplus. */
export function massCost(trial: Trial, surplus: f64): f64 {
  const samples = trial.sampler.samples;
  traceMass(trial.haul, samples, surplus);
  if (!trial.objective.hasPits) return haulCost(trial.haul, trial.objective);
  return movingCost(trial.haul, trial.window.part.site.pits, trial.objective, samples);
}

/** For the window as it is laid out, on as many samples as it had last. */
export function meritOf(trial: Trial): f64 {
  const window = trial.window;
  const part = window.part;
  const site = part.site;
  const objective = trial.objective;
  const sampler = trial.sampler;
  const samples = sampler.samples;
  const growth = planLength(part.plan) - window.length;
  trial.evaluations++;
  objective.merits++;
  samples.entry = window.entry;
  samples.exit = window.exit;
  followLocks(window);
  priceSamples(sampler, part, objective, window.from, window.to + growth);
  if (!isNaN(trial.totalSurplus)) trial.outsideSurplus = trial.totalSurplus - samples.surplus;
  trial.totalSurplus = NaN;
  listSampledLimits(part, sampler, objective);
  if (site.settings.sightDistance > 0) listSightRows(part, sampler, objective);
  listCrossings(part, samples, objective, -window.offset, lastStation(window), sampler.rows);
  listVias(part, sampler, objective, window.ownsVia);
  listRoom(part, sampler, objective, -window.offset, lastStation(window));
  const shiftAfter = planLength(part.plan) - window.cutLength - window.offset;
  listClearances(
    site,
    objective,
    samples,
    trial.whole,
    trial.wholeFirst,
    trial.wholeEnd,
    -window.offset,
    shiftAfter,
    trial.encounters,
    sampler.rows,
  );
  trial.longestGrade = 6 * featureLength(site);
  for (let k = 0; k < part.profile.count; k++) trial.longestGrade = greater(trial.longestGrade, part.profile.run[k]);
  trial.sampledPenalty = sumOfRows(sampler.rows, false);
  let penalty = trial.sampledPenalty + tieInPenalty(window, objective);
  if (site.settings.sustainedCount > 0) {
    const profile = extendProfile(window);
    const to = window.to + growth;
    findSteepStretches(
      profile,
      site.settings,
      part.violations.locks,
      window.from,
      to,
      tuning.sustainedSight,
      part.stretches,
    );
  }
  checkPlanLimits(window);
  checkProfileLimits(trial);
  const checks = part.violations.list;
  for (let at = 0; at < 3 * part.violations.count; at += 3) {
    if (checks[at + 2] < -LENGTH_MARGIN) continue;
    const limit = i32(checks[at]);
    penalty += penaltyFor(checks[at + 2], marginOf(limit), penaltyOf(trial, limit));
  }
  trial.penalty = penalty;
  const surplus = netSurplus(trial);
  const balance = huber(
    surplus + objective.surplusShift,
    -balancePrice(objective, Quantity.Borrow),
    balancePrice(objective, Quantity.Waste),
    balanceSoftness(objective),
  );
  const haul = needsMassCurve(objective) ? massCost(trial, surplus) : 0;
  const fees =
    objective.unitCost * (tuning.curveFee * f64(part.corners.points) + tuning.pviFee * f64(part.profile.count));
  const pulls = site.pullCount > 0 ? sumOfRows(sampler.rows, true) : 0;
  const merit = samples.cost + lineCost(window, objective) + balance + haul + fees + penalty + pulls;
  return isNaN(merit) ? Infinity : merit;
}
