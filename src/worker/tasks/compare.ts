/** Runs the `Compare` task of shared/tasks/study.ts. */
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../shared/errors.js';
import type { Job } from '../../shared/evaluator.js';
import { NetworkModel } from '../../shared/network/model.js';
import type { Network, Problem } from '../../shared/problem.js';
import { Figure } from '../../shared/road/kernel-enums.js';
import { recordOf } from '../../shared/road/record.js';
import { RoadModel } from '../../shared/road/road-model.js';
import { sourceOf } from '../../shared/road/road-source.js';
import { RESULT_HEADER } from '../../shared/tasks/records.js';
import { designsIn, networkIn, PRICE_SIZE, roadIn, servingOnly, sourceOfDesign } from '../../shared/tasks/study.js';

type Pricer = (design: Float64Array) => number[];

const UNFIT = [Number.POSITIVE_INFINITY, Number.NaN, Number.NaN];

function roadPricer(job: Job, whole: Problem): Pricer {
  const model = new RoadModel(job);
  const { kernel } = model;
  const { figures, problem } = kernel;
  return (flat) => {
    const design = roadIn(flat, whole, problem);
    // Only the whole model checks locks. The kernel alone is quicker.
    if (problem.baseline?.locks) {
      const { feasible, earthworkCost, utilityCost } = model.evaluate(design);
      return [Number(!feasible), earthworkCost ?? Number.NaN, utilityCost ?? Number.NaN];
    }
    sourceOf(kernel, design).evaluate(false);
    return [figures[Figure.Violation], figures[Figure.EarthworkCost], figures[Figure.UtilityCost]];
  };
}

function networkPricer(job: Job, whole: Problem): Pricer {
  const model = new NetworkModel(job);
  const { destinations, baseline } = model.site.network;
  const locked = baseline?.roads.filter(({ name }) => baseline.locks.includes(name)) ?? [];
  return (flat) => {
    const source = sourceOfDesign(flat, whole).network as Network;
    const design = servingOnly(destinations, networkIn(flat, source.destinations));
    const isKept = (road: (typeof locked)[number]): boolean =>
      design.roads.some((own) => isDeepStrictEqual(recordOf(own, own), recordOf(road, road)));
    if (!locked.every(isKept)) return UNFIT;
    const { roads, earthworkCost, utilityCost, haulageCost, destinations: found } = model.evaluate(design);
    const faults = roads.filter(({ feasible }) => !feasible).length + found.filter(({ reached }) => !reached).length;
    return [faults / Math.max(roads.length, 1), earthworkCost ?? Number.NaN, (utilityCost ?? Number.NaN) + haulageCost];
  };
}

/** `job` is of one case of the problem `whole`. */
export function comparer(job: Job, whole: Problem): (task: Float64Array) => Float64Array {
  const price = job.problem.network ? networkPricer(job, whole) : roadPricer(job, whole);
  return (task) => {
    const designs = designsIn(task);
    const result = new Float64Array(RESULT_HEADER + PRICE_SIZE * designs.length);
    result[0] = result.length;
    for (const [i, design] of designs.entries())
      try {
        result.set(price(design), RESULT_HEADER + PRICE_SIZE * i);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        result.set(UNFIT, RESULT_HEADER + PRICE_SIZE * i);
      }
    return result;
  };
}
