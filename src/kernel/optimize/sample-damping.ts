// A step mostly loses at one or two samples, whose cost has a kink or a leap that the model could not see. Damping the
// whole window for that stalls the descent, so those samples are stiffened by what the step has shown of them instead.
import { Kind } from '../../shared/road/kernel-enums';
import { Quantity, tuning } from '../generated/tables';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { greater, lesser } from '../numbers';
import { Trial } from './merit';
import { penaltyFor, sampleRowOf } from './sample-rows';
import { rateOf } from './sampled-grazes';
import { Sample, sampleOf } from './samples';

/** A sample as the model was built on it. Costs are for a meter, with surplus at its present price. */
@unmanaged
export class Modeled {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  depth: f64 = 0;
  cost: f64 = 0;
  byX: f64 = 0;
  byY: f64 = 0;
  byZ: f64 = 0;
  penalty: f64 = 0;
  /** The model's second derivative by its depth, and what of that has been learned from steps. */
  stiffness: f64 = 0;
  learned: f64 = 0;
  /** Of the stiffness, when the model was built. */
  root: f64 = 0;
  /** What the last step has added to it. */
  added: f64 = 0;
  /** Its penalty after that step. */
  newPenalty: f64 = 0;
}

const MODELED_SIZE: i32 = i32((offsetof<Modeled>() + 7) >> 3);

@unmanaged
export class SampleDamping {
  capacity: i32 = 0;
  values: Doubles = NO_DOUBLES;
}

// @inline
export function modeledOf(damping: SampleDamping, index: i32): Modeled {
  assert(index >= 0 && index < damping.capacity);
  return changetype<Modeled>(changetype<usize>(damping.values) + usize(8 * MODELED_SIZE * index));
}

export function beginDamping(damping: SampleDamping, count: i32): void {
  if (count > damping.capacity) {
    damping.capacity = 2 * count;
    damping.values = doubles(MODELED_SIZE * damping.capacity);
  }
  for (let index = 0; index < count; index++) modeledOf(damping, index).learned = 0;
}

/** For each meter. A cost of the form a·|h| + b·h² lies under the parabola whose curvature is its slope over |h|. */
// @inline
function stiffnessOf(trial: Trial, sample: Sample, slope: f64): f64 {
  const prices = trial.objective.prices;
  const shape = trial.window.part.site.typical;
  const ofRoadbed = 0.5 * (prices[Quantity.Cut] + prices[Quantity.Fill]) * shape.width;
  const spread = 0.25 * shape.width * abs(sample.groundLeft) + trial.sampler.estimate.transect.blend + 0.1;
  return (slope + ofRoadbed) / (abs(sample.depth + shape.pavementDepth) + spread);
}

/** Straight after `meritOf` and `listGrazes`. */
export function noteModeled(damping: SampleDamping, trial: Trial): void {
  const samples = trial.sampler.samples;
  const rows = trial.sampler.rows;
  const grazes = trial.sampler.grazes;
  const price = trial.objective.surplusPrice;
  for (let index = 0, graze = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    const modeled = modeledOf(damping, index);
    const left = sample.costLeft + price * sample.surplusLeft;
    const ahead = sample.costAhead + price * sample.surplusAhead;
    modeled.x = sample.x;
    modeled.y = sample.y;
    modeled.z = sample.z;
    modeled.depth = sample.depth;
    modeled.cost = sample.kind === Kind.Open ? sample.cost + price * sample.surplus : NaN;
    modeled.byX = ahead * sample.headingX - left * sample.headingY;
    modeled.byY = ahead * sample.headingY + left * sample.headingX;
    modeled.byZ = sample.costUp + price * sample.surplusUp;
    modeled.penalty = 0;
    // The grazes have rows of their own.
    let slope = modeled.byZ;
    for (; graze < grazes.count && sampleRowOf(grazes, graze).sample === index; graze++)
      slope -= rateOf(sampleRowOf(grazes, graze)) * sampleRowOf(grazes, graze).up;
    modeled.learned *= tuning.dampingMemory;
    modeled.stiffness = modeled.learned;
    if (sample.kind === Kind.Open)
      modeled.stiffness += sample.weight * stiffnessOf(trial, sample, lesser(abs(slope), abs(modeled.byZ)));
    modeled.root = sqrt(modeled.stiffness);
  }
  for (let index = 0; index < rows.count; index++) {
    const row = sampleRowOf(rows, index);
    modeledOf(damping, row.sample).penalty += penaltyFor(row.excess, row.margin, row.penalty);
  }
}

/** Straight after `meritOf`, for a step that gained `shortfall` less than the model said. Gives the share of that which it has placed. */
export function learnFromStep(damping: SampleDamping, trial: Trial, shortfall: f64): f64 {
  const samples = trial.sampler.samples;
  const rows = trial.sampler.rows;
  const price = trial.objective.surplusPrice;
  for (let index = 0; index < samples.count; index++) modeledOf(damping, index).newPenalty = 0;
  for (let index = 0; index < rows.count; index++) {
    const row = sampleRowOf(rows, index);
    modeledOf(damping, row.sample).newPenalty += penaltyFor(row.excess, row.margin, row.penalty);
  }
  let placed: f64 = 0;
  for (let index = 0; index < samples.count; index++) {
    const sample = sampleOf(samples, index);
    const modeled = modeledOf(damping, index);
    const change = sample.depth - modeled.depth;
    let surprise = greater(modeled.newPenalty - modeled.penalty, 0);
    if (sample.kind === Kind.Open && !isNaN(modeled.cost)) {
      const expected =
        modeled.byX * (sample.x - modeled.x) +
        modeled.byY * (sample.y - modeled.y) +
        modeled.byZ * (sample.z - modeled.z);
      surprise += sample.weight * (sample.cost + price * sample.surplus - modeled.cost - expected);
    }
    surprise -= 0.5 * modeled.stiffness * change * change;
    modeled.added = 0;
    if (!(surprise > tuning.leastSurprise * shortfall)) continue;
    modeled.added = (tuning.sampleDamping * lesser(surprise, shortfall)) / (change * change + 1e-6);
    modeled.learned += modeled.added;
    modeled.stiffness += modeled.added;
    placed += surprise;
  }
  return placed / shortfall;
}
