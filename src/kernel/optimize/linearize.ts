// Builds the quadratic model of a window's merit, in variables divided by their scales. Only the line is differenced:
// the samples bring their own derivatives, and the Hessian is Gauss–Newton's in their depths.

import { Kind } from '../../shared/road/kernel-enums';
import { Quantity, tuning } from '../generated/tables';
import { advanceElement, locate, planLength } from '../geometry/plan';
import { advanceGrade, elevationOn } from '../geometry/profile';
import { greater, lesser } from '../numbers';
import { dot } from './cholesky';
import { Jacobian } from './jacobian';
import { checkPlanLimits, checkProfileLimits, lineCost, marginOf, netSurplus, penaltyOf, Trial } from './merit';
import { balancePrice, balanceSoftness, needsMassCurve, planPenalty } from './objective';
import { addRow, beginProgram, QuadraticProgram } from './quadratic-program';
import { modeledOf, noteModeled } from './sample-damping';
import { sampleRowOf } from './sample-rows';
import { listGrazes, rateOf } from './sampled-grazes';
import { addHaulRows, MAX_HAUL_ROWS } from './sampled-haul';
import { addMovingRows } from './sampled-pits';
import { sampleNear, sampleOf } from './samples';
import { applyPlan, applyProfile, Variables } from './variables';

/** Of a variable's scale. */
const DIFFERENCE: f64 = 1e-5;

/** With the plan changed by a small step of variable i. Gives the samples' growth in spacing, as a share. */
function differencePlan(trial: Trial, jacobian: Jacobian, i: i32, perStep: f64): f64 {
  const window = trial.window;
  const plan = window.part.plan;
  const profile = window.part.profile;
  const place = window.part.place;
  const samples = trial.sampler.samples;
  const spacing = (window.to + planLength(plan) - window.length - window.from) / f64(samples.count);
  let element = 0;
  let k = 0;
  for (let index = 0, at = i * samples.count; index < samples.count; index++, at++) {
    const sample = sampleOf(samples, index);
    const station = window.from + (f64(index) + 0.5) * spacing;
    element = advanceElement(plan, element, station);
    k = advanceGrade(profile, k, station);
    locate(plan, element, lesser(station - plan.station[element], plan.run[element]), place);
    const dx = (place.x - sample.x) * perStep;
    const dy = (place.y - sample.y) * perStep;
    jacobian.left[at] = dy * sample.headingX - dx * sample.headingY;
    jacobian.ahead[at] = dx * sample.headingX + dy * sample.headingY;
    jacobian.up[at] = (elevationOn(profile, k, station - profile.station[k]) - sample.z) * perStep;
  }
  jacobian.first[i] = 0;
  jacobian.end[i] = samples.count;
  return (spacing / samples.spacing - 1) * perStep;
}

function differenceProfile(trial: Trial, jacobian: Jacobian, i: i32, pvi: i32, perStep: f64): void {
  const profile = trial.window.part.profile;
  const samples = trial.sampler.samples;
  const first = sampleNear(samples, profile.station[pvi - 1] - profile.before[pvi - 1]);
  const end = sampleNear(samples, profile.station[pvi + 1] + profile.after[pvi + 1]) + 1;
  let k = max(pvi - 3, 0);
  for (let index = first; index < end; index++) {
    const sample = sampleOf(samples, index);
    k = advanceGrade(profile, k, sample.station);
    const z = elevationOn(profile, k, sample.station - profile.station[k]);
    jacobian.up[i * samples.count + index] = (z - sample.z) * perStep;
  }
  jacobian.first[i] = first;
  jacobian.end[i] = end;
}

/** Adds the samples' part of variable i's gradient, and gives that of the surplus. `growth` is as from `differencePlan`. */
function addSamples(
  trial: Trial,
  jacobian: Jacobian,
  i: i32,
  isOfPlan: bool,
  growth: f64,
  program: QuadraticProgram,
): f64 {
  const samples = trial.sampler.samples;
  const haul = trial.haul;
  const knots = needsMassCurve(trial.objective) ? haul.curve.count : 0;
  let knot = 0;
  let cost = growth * (samples.cost - samples.fixedCost);
  let surplus: f64 = 0;
  for (let index = jacobian.first[i], at = i * samples.count + index; index < jacobian.end[i]; index++, at++) {
    for (; knot < knots && haul.samplesBefore[knot] <= index; knot++)
      jacobian.massSlopes[knot * program.size + i] = surplus;
    const sample = sampleOf(samples, index);
    const up = jacobian.up[at];
    const left = isOfPlan ? jacobian.left[at] : 0;
    const ahead = isOfPlan ? jacobian.ahead[at] : 0;
    cost += sample.edgeUp * up + sample.edgeLeft * left + sample.edgeAhead * ahead;
    const deepening = sample.groundLeft * left + sample.groundAhead * ahead - up;
    jacobian.deepening[at] = deepening;
    jacobian.strain[at] = modeledOf(jacobian.damping, index).root * deepening;
    if (sample.kind !== Kind.Open) continue;
    const weight = sample.weight;
    cost += weight * (sample.costUp * up + sample.costLeft * left + sample.costAhead * ahead);
    surplus += weight * (sample.surplusUp * up + sample.surplusLeft * left + sample.surplusAhead * ahead);
    surplus += weight * sample.surplus * growth;
  }
  for (; knot < knots; knot++) jacobian.massSlopes[knot * program.size + i] = surplus;
  program.gradient[i] += cost;
  return surplus;
}

function buildHessian(trial: Trial, variables: Variables, jacobian: Jacobian, program: QuadraticProgram): void {
  const count = trial.sampler.samples.count;
  const size = program.size;
  const sideways = tuning.groundCurvature * trial.objective.unitCost * 0.1 * trial.sampler.samples.spacing;
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      const first = max(jacobian.first[i], jacobian.first[j]);
      const shared = max(min(jacobian.end[i], jacobian.end[j]) - first, 0);
      let product =
        shared > 0 ? dot(jacobian.strain, i * count + first, jacobian.strain, j * count + first, shared) : 0;
      if (i < variables.planCount) product += sideways * dot(jacobian.left, i * count, jacobian.left, j * count, count);
      program.hessian[i * size + j] = product;
    }
}

function addMoves(
  trial: Trial,
  variables: Variables,
  jacobian: Jacobian,
  index: i32,
  up: f64,
  left: f64,
  ahead: f64,
  program: QuadraticProgram,
): void {
  const first = (program.rowCount - 1) * program.size;
  const count = trial.sampler.samples.count;
  for (let i = 0, at = index; i < program.size; i++, at += count) {
    if (index < jacobian.first[i] || index >= jacobian.end[i]) continue;
    const inPlan = i < variables.planCount ? left * jacobian.left[at] + ahead * jacobian.ahead[at] : 0;
    program.coefficients[first + i] += up * jacobian.up[at] + inPlan;
  }
}

function addSampleRows(trial: Trial, variables: Variables, jacobian: Jacobian, program: QuadraticProgram): void {
  const rows = trial.sampler.rows;
  for (let index = 0; index < rows.count; index++) {
    const row = sampleRowOf(rows, index);
    addRow(program, row.excess + row.margin, 0, row.penalty, row.margin / row.penalty);
    addMoves(trial, variables, jacobian, row.sample, row.up, row.left, row.ahead, program);
    if (row.other >= 0)
      addMoves(trial, variables, jacobian, row.other, row.otherUp, row.otherLeft, row.otherAhead, program);
    if (row.third >= 0) addMoves(trial, variables, jacobian, row.third, row.thirdUp, 0, 0, program);
  }
}

/** The gradient has a graze's present rate, so its row adds only how that changes. */
function addGrazeRows(trial: Trial, variables: Variables, jacobian: Jacobian, program: QuadraticProgram): void {
  const grazes = trial.sampler.grazes;
  for (let index = 0; index < grazes.count; index++) {
    const graze = sampleRowOf(grazes, index);
    const weight = sampleOf(trial.sampler.samples, graze.sample).weight;
    const rate = weight * rateOf(graze);
    const most = graze.excess > 0 ? rate : weight * graze.penalty;
    const softness = (graze.margin + greater(graze.excess, 0)) / most;
    addRow(program, lesser(graze.excess + graze.margin, 0), -rate, most - rate, softness);
    addMoves(trial, variables, jacobian, graze.sample, graze.up, graze.left, graze.ahead, program);
  }
}

/** For the bounds that a step might reach. */
function addBounds(trial: Trial, variables: Variables, program: QuadraticProgram): void {
  const penalty = 1e4 * planPenalty(trial.objective);
  for (let i = 0; i < variables.planCount; i++)
    for (let way: f64 = -1; way <= 1; way += 2) {
      const bound = way > 0 ? variables.high[i] : variables.low[i];
      const value = (way * (variables.values[i] - bound)) / variables.scale[i];
      if (value > -10) program.coefficients[addRow(program, value, 0, penalty, 1e-6 / penalty) + i] = way;
    }
}

/** Straight after `meritOf`, for the window as `variables.values` shape it. Leaves the window laid out a little off. */
export function linearize(trial: Trial, variables: Variables, jacobian: Jacobian, program: QuadraticProgram): void {
  const window = trial.window;
  const part = window.part;
  const objective = trial.objective;
  const samples = trial.sampler.samples;
  const violations = part.violations;
  const values = variables.values;
  const size = variables.count;
  const lineRows = violations.count;
  listGrazes(part, trial.sampler, objective);
  jacobian.reserve(size, samples.count);
  jacobian.lineRows = lineRows;
  beginProgram(
    program,
    size,
    lineRows +
      trial.sampler.grazes.count +
      trial.sampler.rows.count +
      2 * variables.planCount +
      MAX_HAUL_ROWS +
      part.site.pits.count +
      1,
  );
  for (let at = 0; at < 3 * lineRows; at += 3) {
    const limit = i32(violations.list[at]);
    const penalty = penaltyOf(trial, limit);
    addRow(program, violations.list[at + 2] + marginOf(limit), 0, penalty, marginOf(limit) / penalty);
    program.reached[program.rowCount - 1] = violations.list[at + 2];
  }
  const prices = objective.prices;
  const softness = balanceSoftness(objective);
  const balance = addRow(
    program,
    netSurplus(trial) + objective.surplusShift,
    -balancePrice(objective, Quantity.Borrow),
    balancePrice(objective, Quantity.Waste),
    softness,
  );
  noteModeled(jacobian.damping, trial);
  checkPlanLimits(window);
  const cost = lineCost(window, objective);
  const planRows = violations.count;
  // The profile's variables go first, while the plan is still the one that was priced.
  for (let i = size - 1; i >= 0; i--) {
    const isOfPlan = i < variables.planCount;
    const value = values[i];
    const step = value + DIFFERENCE * variables.scale[i] > variables.high[i] ? -DIFFERENCE : DIFFERENCE;
    const perStep = 1 / step;
    values[i] = value + step * variables.scale[i];
    if (isOfPlan) applyPlan(variables, window, values);
    applyProfile(variables, window, values);
    values[i] = value;
    if (isOfPlan) checkPlanLimits(window);
    else violations.count = planRows;
    checkProfileLimits(trial);
    if (violations.count === lineRows)
      for (let row = isOfPlan ? 0 : planRows; row < lineRows; row++)
        program.coefficients[row * size + i] = (violations.list[3 * row + 2] - program.reached[row]) * perStep;
    program.gradient[i] = (lineCost(window, objective) - cost) * perStep;
    let growth: f64 = 0;
    if (isOfPlan) growth = differencePlan(trial, jacobian, i, perStep);
    else differenceProfile(trial, jacobian, i, variables.owner[i], perStep);
    program.coefficients[balance + i] = addSamples(trial, jacobian, i, isOfPlan, growth, program);
  }
  buildHessian(trial, variables, jacobian, program);
  addSampleRows(trial, variables, jacobian, program);
  addGrazeRows(trial, variables, jacobian, program);
  addBounds(trial, variables, program);
  if (objective.hasPits) addMovingRows(trial.haul, part.site.pits, objective, jacobian.massSlopes, program);
  else if (prices[Quantity.Haul] > 0) addHaulRows(trial.haul, objective, jacobian.massSlopes, program);
}
