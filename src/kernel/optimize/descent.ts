// Takes a window to the nearest least merit, by sequential quadratic programming with Levenberg–Marquardt damping.
import { tuning } from '../generated/tables';
import { copyDoubles, Doubles, doubles, NO_DOUBLES } from '../memory';
import { clamp, greater } from '../numbers';
import { Jacobian, stiffen } from './jacobian';
import { linearize } from './linearize';
import { checkPlanLimits, checkProfileLimits, marginOf, meritOf, Trial } from './merit';
import { isSpent } from './objective';
import { dampProgram, predictedGain, QuadraticProgram, rowCost, solveProgram } from './quadratic-program';
import { beginDamping, learnFromStep } from './sample-damping';
import { applyPlan, applyProfile, readVariables, Variables } from './variables';
import { noteGrowth } from './window';

/** As a power of two. */
const USUAL_ROWS_CUBED: i32 = 17;
const MAX_SAMPLES: f64 = 100_000;
/** A window with more variables is left as it is. */
const MAX_VARIABLES: i32 = 400;

@unmanaged
export class Descent {
  variables: Variables = new Variables();
  jacobian: Jacobian = new Jacobian();
  program: QuadraticProgram = new QuadraticProgram();
  candidate: Doubles = NO_DOUBLES;
  /** The values of the line's rows before they were corrected. */
  uncorrected: Doubles = NO_DOUBLES;
  capacity: i32 = 0;
  /** It stops when a step would save less than this. */
  tolerance: f64 = 0;
  /** The time that programs with very many binding rows have taken, in that of a usual merit. */
  extraWork: i32 = 0;

  reserve(count: i32): void {
    if (count <= this.capacity) return;
    this.capacity = 2 * count;
    this.candidate = doubles(this.capacity);
    this.uncorrected = doubles(this.capacity);
  }
}

/** Gives the window as many samples as its length calls for. */
export function resample(trial: Trial): void {
  const window = trial.window;
  trial.sampler.samples.resize(i32(clamp(ceil((window.to - window.from) / trial.objective.spacing), 4, MAX_SAMPLES)));
}

function applyStep(descent: Descent, trial: Trial): bool {
  const variables = descent.variables;
  for (let i = 0; i < variables.count; i++) {
    const value = variables.values[i] + descent.program.step[i] * variables.scale[i];
    descent.candidate[i] = clamp(value, variables.low[i], variables.high[i]);
  }
  return (
    applyPlan(variables, trial.window, descent.candidate) && applyProfile(variables, trial.window, descent.candidate)
  );
}

/**
 * Shapes the window by the program's step. A step along a curved limit would break it, so the line's rows are shifted
 * by what the model missed of them, and the program is solved again: a second-order correction.
 */
function takeStep(descent: Descent, trial: Trial, gain: f64): bool {
  const program = descent.program;
  const violations = trial.window.part.violations;
  const rows = descent.jacobian.lineRows;
  let isValid = applyStep(descent, trial);
  copyDoubles(descent.uncorrected, 0, program.value, 0, rows);
  for (let round = 0; isValid && round < i32(tuning.secondOrderCorrections); round++) {
    checkPlanLimits(trial.window);
    checkProfileLimits(trial);
    if (violations.count !== rows) break;
    let loss: f64 = 0;
    for (let row = 0; row < rows; row++) {
      const reached = violations.list[3 * row + 2] + marginOf(i32(violations.list[3 * row]));
      if (reached > 0) loss += greater(rowCost(program, row, reached) - rowCost(program, row, program.reached[row]), 0);
      program.value[row] += reached - program.reached[row];
    }
    if (loss < 0.1 * gain) break;
    solveProgram(program, 0.01 * gain);
    isValid = applyStep(descent, trial);
  }
  copyDoubles(program.value, 0, descent.uncorrected, 0, rows);
  return isValid;
}

/** `ratio` is the step's gain over the model's. */
function dampingFactor(hasGained: bool, ratio: f64): f64 {
  if (!hasGained) return tuning.dampingOnFailure;
  return ratio < 0.3 ? tuning.dampingOnPoorStep : ratio > 0.7 ? tuning.dampingOnGoodStep : 1;
}

/**
 * Gives the merit reached, with the window shaped and sampled to match; or Infinity, if the window makes no road or
 * will clearly stay above `ceiling`.
 */
export function descend(descent: Descent, trial: Trial, iterations: i32, ceiling: f64): f64 {
  const window = trial.window;
  const variables = descent.variables;
  const program = descent.program;
  readVariables(variables, window);
  if (!applyPlan(variables, window, variables.values) || !applyProfile(variables, window, variables.values))
    return Infinity;
  noteGrowth(window);
  if (!(window.to > window.from)) return Infinity;
  readVariables(variables, window);
  resample(trial);
  beginDamping(descent.jacobian.damping, trial.sampler.samples.count);
  let merit = meritOf(trial);
  if (variables.count === 0 || variables.count > MAX_VARIABLES || merit === Infinity) return merit;
  let damping = tuning.firstDamping * trial.objective.unitCost;
  let recentGain: f64 = 0;
  let isCurrent = true;
  for (let iteration = 0; iteration < iterations && !isSpent(trial.objective); iteration++) {
    linearize(trial, variables, descent.jacobian, program);
    descent.reserve(max(variables.count, program.rowCount));
    isCurrent = false;
    let gained: f64 = 0;
    for (let rejections = 0; !isCurrent && rejections < i32(tuning.mostRejections); rejections++) {
      dampProgram(program, damping);
      solveProgram(program, greater(0.1 * descent.tolerance, 0.002 * recentGain));
      descent.extraWork += (program.workingCount * program.workingCount * program.workingCount) >> USUAL_ROWS_CUBED;
      const expected = predictedGain(program);
      if (expected < descent.tolerance && expected > -descent.tolerance) break;
      const reached = expected > 0 && takeStep(descent, trial, expected) ? meritOf(trial) : Infinity;
      const ratio = (merit - reached) / abs(expected);
      isCurrent = reached < merit;
      const factor = dampingFactor(isCurrent, ratio);
      if (factor > 1 && reached < Infinity) {
        const placed = learnFromStep(descent.jacobian.damping, trial, reached - merit + expected);
        // After a step that gained, the model is built anew.
        if (!isCurrent) stiffen(descent.jacobian, trial.sampler.samples.count, program);
        damping *= factor - (factor - 1) * tuning.dampingRelief * min(placed, 1);
      } else damping *= factor;
      damping = greater(damping, tuning.leastDamping * trial.objective.unitCost);
      if (!isCurrent) continue;
      gained = merit - reached;
      merit = reached;
      copyDoubles(variables.values, 0, descent.candidate, 0, variables.count);
    }
    if (!isCurrent || greater(gained, recentGain) < descent.tolerance) break;
    if (iteration >= 2 && merit - tuning.descentOutlook * (gained + recentGain) > ceiling) return Infinity;
    recentGain = gained;
  }
  if (merit > ceiling) return Infinity;
  if (!isCurrent) {
    applyPlan(variables, window, variables.values);
    applyProfile(variables, window, variables.values);
    merit = meritOf(trial);
  }
  noteGrowth(window);
  return merit;
}
