// Finds the best profile for a plan, by Newton steps on the sampled ground, and prices it with the true model.
import { nodeGround } from '../limits';
import { clamp, firstOf, greater, lesser, secondOf } from '../numbers';
import { nodeStation, pieceCount } from '../plan';
import { balanceCost, Figure, figures, giveUp, Mode, outsideSurplus, price } from '../price';
import {
  breakNode,
  chooseBreaks,
  dropCurves,
  elevations,
  hasVerticalCurves,
  linkCount,
  linkRun,
  shapeCurves,
} from '../profile';
import { borrowPrice, cutPrice, fillPrice, maxOffset, wastePrice, width } from '../settings';
import { clearViolations } from '../violations';
import { zoneCharge } from '../zones/terms';
import { addObjective, sampledCost, sampledLength, sampledSurplus } from './objective';
import { notePulls } from './parabolas';
import { clampProfile, easeProfile } from './range';
import { addRows, listRows, meanGap, startRows, stepRows, worstMiss } from './rows';
import { meanSampledDepth, sampledHeights, takeSamples } from './samples';
import {
  clearSystem,
  combineSolutions,
  heights,
  matrix,
  sides,
  solveBanded,
  solveTridiagonal,
  stepAt,
  surplusResponse,
} from './system';

export let MAX_STEPS: i32 = 30;
export let SMOOTH0: f64 = 0.8;
export let SMOOTH_END: f64 = 0.06;
export let SMOOTH_RATE: f64 = 0.5;
export let GAP0: f64 = 3;
export let GAP_RATE: f64 = 0.2;
export let SLACK0: f64 = 0.03;
export let MISS: f64 = 2;
export let GAPW: f64 = 1;
export let LGAP: f64 = 0.02;
export let TOL: f64 = 0.005;
export let RMARGIN: f64 = 0.03;
export let RGAP: f64 = 1;
export let REJECT: f64 = 2;
export let REJECT_FROM: i32 = 2;
export let stepsTaken: i32 = 0;

const CURVE_ROUNDS: i32 = 2;
const BALANCE_ROUNDS: i32 = 4;
/** Meters by which a row may be missed where nothing mends it afterward. */
const STRICT_MISS: f64 = 1e-9;

/** What one more m³ of surplus costs: the price of waste, less that of borrow, or in between where they balance. */
let surplusPrice: f64 = 0;
/** How many m³ of surplus the profile sheds when that price rises by 1. */
let elasticity: f64 = 0;
/** True surplus less sampled surplus. */
let surplusError: f64 = 0;
let smoothing: f64 = 0;
/** Whether the samples were taken about a profile with parabolas. */
let isCurved: bool = false;
let leastGap: f64 = 0;

function readElevations(): void {
  for (let k = 0; k <= linkCount; k++) heights[k] = elevations[breakNode[k]];
}

function writeElevations(): void {
  // With limits that no profile can meet, the method may diverge; the profile it began with then shows the miss.
  for (let k = 1; k < linkCount; k++) if (!(abs(heights[k] - elevations[breakNode[k]]) < 4 * maxOffset + 1)) return;
  for (let link = 0; link < linkCount; link++) {
    const first = breakNode[link];
    const grade = (heights[link + 1] - heights[link]) / linkRun[link];
    for (let node = first; node < breakNode[link + 1]; node++)
      elevations[node] = heights[link] + grade * (nodeStation[node] - nodeStation[first]);
  }
  if (!hasVerticalCurves()) clampProfile();
}

function solve(): void {
  if (hasVerticalCurves()) solveBanded();
  else solveTridiagonal();
}

function takeStep(gap: f64): void {
  stepRows(gap);
  for (let k = 1; k < linkCount; k++) heights[k] += stepAt(k);
}

/** Newton steps until the objective settles. False if it will clearly stay above `ceiling`. */
function descend(lengthWeight: f64, ceiling: f64, tolerance: f64): bool {
  const allowedMiss = hasVerticalCurves() ? STRICT_MISS : MISS * tolerance;
  const volumeRate = (0.5 * (cutPrice + fillPrice) + 1e-3) * width * nodeStation[pieceCount];
  let previous = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    stepsTaken++;
    clearSystem();
    addObjective(smoothing, surplusPrice, lengthWeight, isCurved);
    const surplus = sampledSurplus + surplusError + outsideSurplus;
    const earthwork = sampledCost + surplusPrice * (surplus - sampledSurplus);
    const objective = earthwork + lengthWeight * sampledLength;
    const scale = abs(sampledCost - surplusPrice * sampledSurplus) + 1e-3 * volumeRate;
    leastGap = (LGAP * tolerance * scale) / f64(linkCount);
    const gap = greater(GAP_RATE * meanGap, leastGap);
    addRows(gap);
    solve();
    // The balance is one equation more, and the price of surplus is its multiplier.
    const response = surplusResponse();
    elasticity = greater(secondOf(response), 1e-12);
    const balancing = clamp(surplusPrice + (surplus + firstOf(response)) / elasticity, -borrowPrice, wastePrice);
    combineSolutions(balancing - surplusPrice);
    const unsettled = abs(previous - objective) + abs((balancing - surplusPrice) * surplus);
    surplusPrice = balancing;
    // Under vertical curves only a profile that is known to meet the rows will do, so the last step is left out.
    if (!hasVerticalCurves()) takeStep(gap);
    const doubt = unsettled + GAPW * (meanGap - leastGap) * f64(linkCount);
    if (
      step >= REJECT_FROM &&
      earthwork + zoneCharge - REJECT * unsettled - RGAP * (doubt - unsettled) - RMARGIN * scale > ceiling
    )
      return false;
    const finalSmoothing = (sqrt(tolerance / TOL) * SMOOTH_END * scale) / volumeRate;
    if (doubt < tolerance * scale && worstMiss < allowedMiss && smoothing < 2 * finalSmoothing) break;
    if (hasVerticalCurves()) takeStep(gap);
    smoothing = greater(SMOOTH_RATE * smoothing, lesser(smoothing, finalSmoothing));
    previous = objective;
  }
  return true;
}

/** Samples about the profile in `elevations`, and starts the method there. `nearness` is 1 from afar. */
function begin(isFine: bool, isShaped: bool, nearness: f64): void {
  readElevations();
  if (hasVerticalCurves()) shapeCurves();
  isCurved = isShaped && hasVerticalCurves();
  if (hasVerticalCurves() && !isCurved) dropCurves();
  takeSamples(isFine);
  if (isCurved) notePulls();
  const depth = meanSampledDepth() + 0.01;
  const linkRate = ((0.5 * (cutPrice + fillPrice) + 1e-3) * width * nodeStation[pieceCount]) / f64(linkCount);
  smoothing = SMOOTH0 * nearness * depth;
  surplusError = 0;
  listRows(isCurved);
  startRows(SLACK0 * nearness * depth, GAP0 * nearness * linkRate * depth);
}

function priceHeights(): void {
  writeElevations();
  clearViolations();
  price(Mode.Fresh);
}

/**
 * Needs a plan with no violation, and `findRange`. Gives the earthwork cost that `finishProfile` can expect, or
 * Infinity if that is clearly above `ceiling`. `lengthWeight` is the earthwork cost that a meter of length is worth.
 */
export function fitProfile(lengthWeight: f64, ceiling: f64): f64 {
  for (let node = 1; node < pieceCount; node++) elevations[node] = nodeGround[node];
  easeProfile();
  chooseBreaks();
  surplusPrice = 0;
  begin(false, false, 1);
  let isPromising = descend(lengthWeight, ceiling, TOL);
  if (isPromising && hasVerticalCurves()) {
    // Only now is it known how far the parabolas lift the road off its grades.
    writeElevations();
    begin(false, true, 0.3);
    isPromising = descend(lengthWeight, ceiling, TOL);
  }
  if (!isPromising) {
    giveUp(0);
    return Infinity;
  }
  priceHeights();
  // Most of the imbalance that sampling leaves can be taken out at next to no cost.
  const surplus = figures[Figure.Surplus] + outsideSurplus;
  const balancing = clamp(surplusPrice + surplus / elasticity, -borrowPrice, wastePrice);
  const rebalanced = balancing * surplus - 0.5 * elasticity * (balancing - surplusPrice) * (balancing - surplusPrice);
  return figures[Figure.EarthworkCost] - balanceCost(surplus) + rebalanced;
}

/** After `fitProfile`: fits again on finer samples, and then balances the true cut and fill. */
export function finishProfile(lengthWeight: f64): void {
  // The parabolas move with the profile, so it is sampled afresh until they have settled.
  for (let round = 0; hasVerticalCurves() && round < CURVE_ROUNDS; round++) {
    begin(false, true, 0.3);
    descend(lengthWeight, Infinity, TOL);
    writeElevations();
  }
  begin(true, true, 0.3);
  for (let round = 0; round < BALANCE_ROUNDS; round++) {
    descend(lengthWeight, Infinity, 0.1 * TOL);
    priceHeights();
    const surplus = figures[Figure.Surplus] + outsideSurplus;
    if (!(balanceCost(surplus) - surplusPrice * surplus > 0.1 * TOL * figures[Figure.EarthworkCost])) break;
    addObjective(smoothing, surplusPrice, lengthWeight, isCurved);
    surplusError = figures[Figure.Surplus] - sampledSurplus;
  }
}

/** Moves `elevations` to the nearest profile that also meets the vertical curves and the control points' heights. */
export function projectProfile(): void {
  chooseBreaks();
  readElevations();
  for (let k = 0; k <= linkCount; k++) sampledHeights[k] = heights[k];
  for (let pass = 0; pass <= i32(hasVerticalCurves()); pass++) {
    if (pass > 0) shapeCurves();
    listRows(pass > 0);
    startRows(0.3, 0.01);
    for (let step = 0; step < MAX_STEPS; step++) {
      clearSystem();
      for (let k = 1; k < linkCount; k++) {
        matrix[4 * k] = 1;
        sides[2 * k] = sampledHeights[k] - heights[k];
      }
      const gap = greater(GAP_RATE * meanGap, 1e-6);
      addRows(gap);
      if (worstMiss < STRICT_MISS && meanGap < 1e-5) break;
      solve();
      takeStep(gap);
    }
    writeElevations();
  }
}
