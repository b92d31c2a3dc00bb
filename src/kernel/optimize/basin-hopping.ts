// Basin hopping (Wales and Doye, 1997): change a window at random, descend, and keep the result if it is better.

import { HOP_MOVES, Move, tuning } from '../generated/tables';
import { copyPvis, shapeProfile } from '../geometry/profile';
import { holdsNext } from '../locks/holds';
import { greater } from '../numbers';
import { Random } from '../random';
import { lengthNear } from './avoided';
import { descend, resample } from './descent';
import { anyFreeEnd, shiftEnd } from './free-ends';
import { meritOf, Trial } from './merit';
import { countMove, now } from './move-counts';
import { isSpent } from './objective';
import { closeWindow, Optimizer, openWindow, sampleRoad, stationOfCorner } from './optimizer';
import {
  addCorner,
  changeRadius,
  dropCorner,
  joinCurves,
  refitRadii,
  shiftCorners,
  shiftLeg,
  splitCurve,
} from './plan-moves';
import { addPvi, dropPvi, liftPvis, refitCurves, respacePvis } from './profile-moves';
import { sampleRowOf } from './sample-rows';
import { sampleOf } from './samples';
import { endOfLegs } from './unlocked';
import { lastFreeCorner, lastFreePvi, legAt, scaleProfile, slideOf } from './window';

/** A window with more than this takes far longer for each merit, and its merits count for more. */
const USUAL_VARIABLES: i32 = 50;
/** So many hops that find everything locked count as one merit. */
const MISSES_PER_MERIT: i32 = 32;

/** The weights are the first of the tuning values. */
// @inline
function weightOf(move: Move): f64 {
  return load<f64>(changetype<usize>(tuning) + (usize(move) << 3));
}

function totalWeight(): f64 {
  let total: f64 = 0;
  for (let move = 0; move < HOP_MOVES; move++) total += weightOf(move);
  return total;
}

function drawMove(random: Random, total: f64): Move {
  let drawn = 0;
  for (let left = total * random.uniform(); drawn + 1 < HOP_MOVES && left >= weightOf(drawn); )
    left -= weightOf(drawn++);
  return drawn;
}

/** False if the move has nothing to work on. */
function movePlan(optimizer: Optimizer, move: Move): bool {
  const window = optimizer.trial.window;
  const random = optimizer.random;
  const free = lastFreeCorner(window) + 1 - window.corners.first;
  const isCountFree = !optimizer.keepsCount;
  const end = anyFreeEnd(window.start, window.end, random);
  if (end >= 0 && random.uniform() < tuning.endShare) shiftEnd(slideOf(window, end), window.part, end, random);
  else if (free === 0) {
    if (isCountFree) for (let left = 1 + random.below(3); left > 0; left--) addCorner(window, random);
  } else if (move === Move.ShiftCorners) shiftCorners(window, random);
  else if (move === Move.ShiftLeg) shiftLeg(window, random);
  else if (move === Move.ChangeRadius) changeRadius(window, random);
  else if (move === Move.JoinCurves || (move === Move.SplitCurve && isCountFree)) {
    // These two leave the radii fitting.
    if (!(move === Move.JoinCurves ? joinCurves(window, random) : splitCurve(window, random))) return false;
    scaleProfile(window);
    return true;
  } else if (optimizer.site.boxCount > 0) shiftCorners(window, random);
  else if (!isCountFree) {
    dropCorner(window, random);
    addCorner(window, random);
  } else if (move === Move.DropCorner) dropCorner(window, random);
  else for (let left = move === Move.AddCorner ? 1 : 2; left > 0; left--) addCorner(window, random);
  refitRadii(window);
  scaleProfile(window);
  return true;
}

function respace(optimizer: Optimizer, draping: f64, isAll: bool): void {
  const profile = optimizer.trial.window.part.profile;
  const old = optimizer.oldProfile;
  old.reserve(profile.count);
  old.count = profile.count;
  copyPvis(old, 0, profile, 0, profile.count + 1, 0);
  shapeProfile(old);
  respacePvis(optimizer.trial.window, optimizer.random, draping, isAll, old);
}

function moveProfile(optimizer: Optimizer, move: Move): void {
  const window = optimizer.trial.window;
  const random = optimizer.random;
  if (move === Move.DropPvi || move === Move.MovePvi) dropPvi(window, random);
  if (move === Move.AddPvi || move === Move.MovePvi) addPvi(window, random);
  if (move === Move.RespacePvis) respace(optimizer, 0.5 * random.uniform(), false);
  if (move === Move.LiftPvis) liftPvis(window, random);
}

/** The station of a limit that the road misses between two stations, drawn in proportion to the penalties; NaN if there is none. */
function stationInTrouble(optimizer: Optimizer, from: f64, to: f64): f64 {
  const whole = optimizer.whole;
  const rows = whole.sampler.rows;
  const violations = whole.window.part.violations;
  let station = NaN;
  let sum: f64 = 0;
  for (let index = 0; index < rows.count + violations.count; index++) {
    const isRow = index < rows.count;
    const at = 3 * (index - rows.count);
    const excess = isRow ? sampleRowOf(rows, index).excess - sampleRowOf(rows, index).margin : violations.list[at + 2];
    if (!(excess > 0.001) || (isRow && sampleRowOf(rows, index).isCost)) continue;
    const place = isRow
      ? sampleOf(whole.sampler.samples, sampleRowOf(rows, index).sample).station
      : violations.list[at + 1];
    if (place < from || place > to) continue;
    sum += sqrt(excess);
    if (optimizer.random.uniform() * sum <= sqrt(excess)) station = place;
  }
  return station;
}

/** New samples find misses that the last ones did not. Unless those are mended first, any change looks like a gain. */
function openSettled(optimizer: Optimizer, first: i32, size: i32): f64 {
  const trial = optimizer.trial;
  const merit = openWindow(optimizer, first, size);
  if (isNaN(merit) || trial.penalty < tuning.slightPenalty * optimizer.objective.unitCost) return merit;
  const settled = descend(optimizer.descent, trial, i32(tuning.settlingIterations), merit);
  if (settled === Infinity) return openWindow(optimizer, first, size);
  const left = trial.penalty;
  if (merit < Infinity) optimizer.gain += tuning.settlingShare * (merit - settled);
  closeWindow(optimizer);
  const reopened = openWindow(optimizer, first, size);
  return reopened - max(trial.penalty - left, 0);
}

/** A descent fits the road to its samples, so what it has gained is judged on others. */
function checkedMerit(trial: Trial): f64 {
  resample(trial);
  trial.sampler.samples.resize(i32(tuning.checkingDensity * f64(trial.sampler.samples.count)));
  return meritOf(trial) - (1 - tuning.checkingPenalty) * trial.sampledPenalty;
}

/** The best road is always a few hops from an alternative, which would soon be none. */
function staysApart(optimizer: Optimizer): bool {
  const trial = optimizer.trial;
  const samples = trial.sampler.samples;
  const terrain = optimizer.site.terrain;
  const nearer =
    lengthNear(optimizer.avoided, terrain, samples, 0, samples.count) -
    lengthNear(optimizer.avoided, terrain, trial.whole, trial.wholeFirst, trial.wholeEnd);
  if (nearer > optimizer.nearAllowance) return false;
  optimizer.nearAllowance -= nearer;
  return true;
}

/** One hop in a window about a corner, which keeps between two corners. Gives what it saved; 0 if it was not kept, and NaN if all is locked there. */
function hop(optimizer: Optimizer, move: Move, corner: i32, least: i32, most: i32): f64 {
  const random = optimizer.random;
  const trial = optimizer.trial;
  const window = trial.window;
  const size =
    move >= Move.DropPvi ? i32(tuning.profileHopPoints) + random.below(3) : i32(tuning.planHopPoints) + random.below(4);
  const wanted = corner - ((size - random.below(2)) >> 1);
  // A window may be cut short by an end, so that the corners there get their share.
  const first = max(min(wanted, most - 2), least);
  const count = min(max(wanted + size - first, 3), min(size, most + 1 - first));
  const before = openSettled(optimizer, first, count);
  if (isNaN(before)) return NaN;
  const checkedBefore = checkedMerit(trial);
  if (move < Move.DropPvi) {
    if (!movePlan(optimizer, move)) return 0;
    if (random.uniform() < tuning.redrapeShare) respace(optimizer, random.uniform(), true);
  } else moveProfile(optimizer, move);
  refitCurves(window.part, window.pvis.first, lastFreePvi(window));
  const ceiling = before - tuning.leastHopGain * optimizer.objective.unitCost;
  const after = descend(optimizer.descent, trial, i32(tuning.hopIterations), ceiling);
  if (after === Infinity) return 0;
  const gain = checkedBefore - checkedMerit(trial);
  if (!(gain > tuning.leastHopGain * optimizer.objective.unitCost) || !staysApart(optimizer)) return 0;
  if (gain < Infinity) optimizer.gain += gain;
  resample(trial);
  meritOf(trial);
  closeWindow(optimizer);
  return gain;
}

/** Hops until so many more merits have been worked out, and leaves so many corners alone at each end. */
export function hopBetween(optimizer: Optimizer, fixedAtStart: i32, fixedAtEnd: i32, evaluations: i32): void {
  const random = optimizer.random;
  const trial = optimizer.trial;
  const total = totalWeight();
  if (total === 0) return;
  sampleRoad(optimizer);
  const whole = trial.whole;
  const near = lengthNear(optimizer.avoided, optimizer.site.terrain, whole, 0, whole.count);
  optimizer.nearAllowance = greater(tuning.nearShare * whole.to - near, tuning.leastNearAllowance * whole.to);
  for (let left = evaluations, misses = 0; left > 0 && !isSpent(optimizer.objective); ) {
    const start = trial.evaluations;
    optimizer.descent.extraWork = 0;
    const road = optimizer.road;
    let least = min(1 + fixedAtStart, max(road.corners.points, 1));
    let most = max(road.corners.points - fixedAtEnd, least);
    const from = stationOfCorner(road, least - 1);
    const to = stationOfCorner(road, most + 1);
    const trouble = random.uniform() < tuning.repairShare ? stationInTrouble(optimizer, from, to) : NaN;
    // Half by length and half by corner, since long tangents and dense curves both need their turn.
    const station = isNaN(trouble) ? random.between(from, to) : trouble;
    const isByCorner = isNaN(trouble) && random.uniform() < 0.5;
    const corner = isByCorner ? least + random.below(most + 1 - least) : legAt(road, station) + random.below(2);
    let move = drawMove(random, total);
    if (optimizer.site.holds.cornerCount > 0) {
      const leg = min(max(corner - random.below(2), least - 1), min(most, road.corners.points));
      least = max(least, endOfLegs(road, leg, -1) + 1);
      most = min(most, endOfLegs(road, leg, 1));
      if (move < Move.DropPvi && holdsNext(road.corners.held[leg]))
        move = Move.DropPvi + random.below(HOP_MOVES - Move.DropPvi);
    }
    const began = now();
    const gain = hop(optimizer, move, corner, least, most);
    if (isNaN(gain)) {
      if (++misses % MISSES_PER_MERIT === 0) left--;
      continue;
    }
    countMove(optimizer.moveCounts, move, gain, began);
    if (gain > 0 && !isNaN(trouble)) sampleRoad(optimizer);
    const size = optimizer.descent.variables.count;
    left -= max(trial.evaluations - start, 1) * max((size * size) / (USUAL_VARIABLES * USUAL_VARIABLES), 1);
    left -= optimizer.descent.extraWork;
  }
}
