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
import { easeProfile } from './ease';
import { addObjective, sampledCost, sampledLength, sampledSurplus } from './objective';
import { notePulls } from './parabolas';
import { clampProfile } from './range';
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

/** The share of the cost that a fit may still be in doubt about, in the search and for a finished design. */
const SEARCH_TOLERANCE: f64 = 5e-3;
const FINISH_TOLERANCE: f64 = 5e-4;
const MAX_STEPS: i32 = 30;
// Where the method starts, as shares of the mean depth. Small slacks under large multipliers take the fewest steps.
const FIRST_SMOOTHING: f64 = 0.8;
const FIRST_SLACK: f64 = 0.03;
const FIRST_GAP: f64 = 3;
// What each step leaves of the smoothing and of the gap.
const SMOOTHING_RATE: f64 = 0.5;
const GAP_RATE: f64 = 0.2;
/** How near the profile is to the best, as a share of the way from the ground, when it is sampled again. */
const NEARNESS: f64 = 0.3;
/** The share of its cost by which samples may overrate a plan. */
const SAMPLING_ERROR: f64 = 0.03;
const LEAST_ELASTICITY: f64 = 1e-12;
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

/** Roughly what the road would cost for each meter of depth; never 0, since it sets the method's scales. */
function costPerDepth(): f64 {
  return (0.5 * (cutPrice + fillPrice) + 1e-3) * (width + 1e-3) * nodeStation[pieceCount];
}

function readElevations(): void {
  for (let k = 0; k <= linkCount; k++) heights[k] = elevations[breakNode[k]];
  // Rows read a little past the end, where an earlier road may have left a NaN.
  for (let k = 1; k < 4; k++) heights[linkCount + k] = 0;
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
  const allowedMiss = hasVerticalCurves() ? STRICT_MISS : 2 * tolerance;
  const volumeRate = costPerDepth();
  let previous = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    clearSystem();
    addObjective(smoothing, surplusPrice, lengthWeight, isCurved);
    const surplus = sampledSurplus + surplusError + outsideSurplus;
    const earthwork = sampledCost + surplusPrice * (surplus - sampledSurplus);
    const objective = earthwork + lengthWeight * sampledLength;
    const scale = abs(sampledCost - surplusPrice * sampledSurplus) + 1e-3 * volumeRate;
    const leastGap = (0.02 * tolerance * scale) / f64(linkCount);
    const gap = greater(GAP_RATE * meanGap, leastGap);
    addRows(gap);
    solve();
    // The balance is one equation more, and the price of surplus is its multiplier.
    const response = surplusResponse();
    elasticity = greater(secondOf(response), LEAST_ELASTICITY);
    const balancing = clamp(surplusPrice + (surplus + firstOf(response)) / elasticity, -borrowPrice, wastePrice);
    if (!isFinite(balancing + elasticity)) {
      // Very rarely the steps diverge. The profile it began with is then priced as it is.
      surplusPrice = 0;
      elasticity = LEAST_ELASTICITY;
      break;
    }
    combineSolutions(balancing - surplusPrice);
    const unsettled = abs(previous - objective) + abs((balancing - surplusPrice) * surplus);
    surplusPrice = balancing;
    // Under vertical curves only a profile that is known to meet the rows will do, so the last step is left out.
    if (!hasVerticalCurves()) takeStep(gap);
    const doubt = unsettled + (meanGap - leastGap) * f64(linkCount);
    if (earthwork + zoneCharge - doubt - SAMPLING_ERROR * scale > ceiling) return false;
    const finalSmoothing = (0.85 * sqrt(tolerance) * scale) / volumeRate;
    if (doubt < tolerance * scale && worstMiss < allowedMiss && smoothing < 2 * finalSmoothing) break;
    if (hasVerticalCurves()) takeStep(gap);
    smoothing = greater(SMOOTHING_RATE * smoothing, lesser(smoothing, finalSmoothing));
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
  const linkRate = costPerDepth() / f64(linkCount);
  smoothing = FIRST_SMOOTHING * nearness * depth;
  surplusError = 0;
  listRows(isCurved);
  startRows(FIRST_SLACK * nearness * depth, FIRST_GAP * nearness * linkRate * depth);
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
  let isPromising = descend(lengthWeight, ceiling, SEARCH_TOLERANCE);
  if (isPromising && hasVerticalCurves()) {
    // Only now is it known how far the parabolas lift the road off its grades.
    writeElevations();
    begin(false, true, NEARNESS);
    isPromising = descend(lengthWeight, ceiling, SEARCH_TOLERANCE);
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
    begin(false, true, NEARNESS);
    descend(lengthWeight, Infinity, SEARCH_TOLERANCE);
    writeElevations();
  }
  begin(true, true, NEARNESS);
  for (let round = 0; round < BALANCE_ROUNDS; round++) {
    descend(lengthWeight, Infinity, FINISH_TOLERANCE);
    priceHeights();
    const surplus = figures[Figure.Surplus] + outsideSurplus;
    if (!(balanceCost(surplus) - surplusPrice * surplus > FINISH_TOLERANCE * figures[Figure.EarthworkCost])) break;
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
