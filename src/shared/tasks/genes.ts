/**
 * How the paper's solvers evaluate. Genes are x, y and a radius gene from 0 to 1 for each point, then for each free
 * node a gene from −1 to 1 for its height above the ground. So a profile follows the ground when the plan moves.
 *
 *   task:   the number of genes, the genes, then any number of variations: a gene's index and its other value
 *   result: earthwork cost, utility cost and violation of each variation, or of the genes if there is none
 */
import type { Design } from '../design.js';
import type { Limits } from '../problem.js';
import type { Kernel } from '../road/kernel.js';
import { Figure, Mode } from '../road/kernel-module.js';
import { countIn, designSize, expectSize, pointsIn } from './layout.js';
import { type RecordWriter, TASK_HEADER } from './records.js';

export const GENES_HEADER: number = TASK_HEADER + 1;
export const COSTS_SIZE: number = 3;

/** Cheap roads lie centimeters from the ground and short ones meters, so the gene is finest near 0. */
function heightOf(gene: number, { maxOffset }: Limits): number {
  return maxOffset * gene * (0.04 + 0.96 * gene * gene);
}

function radiusOf(gene: number, { minRadius, maxRadius }: Limits): number {
  return minRadius + (maxRadius - minRadius) * gene * gene;
}

export function radiusGene(radius: number, { minRadius, maxRadius }: Limits): number {
  return radius > minRadius ? Math.min(Math.sqrt((radius - minRadius) / (maxRadius - minRadius)), 1) : 0;
}

function pointsFor(kernel: Kernel, genes: number): number {
  return pointsIn(kernel, (genes - designSize(kernel, 0)) / (3 + kernel.nodeCount(0)));
}

/** Gene `changed`, if there is one of that index, takes `value`. */
function evaluate(
  kernel: Kernel,
  points: number,
  genes: Float64Array,
  from: number,
  changed: number,
  value: number,
  mode: Mode,
): void {
  kernel.loadPlan(points, genes, from);
  const { corners, elevations } = kernel;
  const { limits } = kernel.problem;
  const first = from + 3 * points - 1;
  for (let node = kernel.nodeCount(points) - 2; node > 0; node--)
    elevations[node] = heightOf(genes[first + node], limits);
  if (changed >= 3 * points) elevations[changed - 3 * points + 1] = heightOf(value, limits);
  else if (changed >= 0) corners[3 + changed] = value;
  for (let at = 5; at < 3 * points + 3; at += 3) corners[at] = radiusOf(corners[at], limits);
  kernel.call.evaluateGenes(points, mode);
}

function pushCosts({ figures }: Kernel, results: RecordWriter): void {
  results.push(figures[Figure.EarthworkCost]);
  results.push(figures[Figure.UtilityCost]);
  results.push(figures[Figure.Violation]);
}

export function runGenes(kernel: Kernel, tasks: Float64Array, at: number, results: RecordWriter): void {
  const count = tasks[at + TASK_HEADER];
  const points = pointsFor(kernel, count);
  const genes = at + GENES_HEADER;
  const variations = Math.max(Math.floor((tasks[at] - GENES_HEADER - count) / 2), 0);
  expectSize(tasks[at], GENES_HEADER + count + 2 * variations);
  results.push(Math.max(variations, 1));
  evaluate(kernel, points, tasks, genes, -1, 0, variations > 0 ? Mode.Keep : Mode.Fresh);
  if (variations === 0) pushCosts(kernel, results);
  for (let next = genes + count; next < at + tasks[at]; next += 2) {
    evaluate(kernel, points, tasks, genes, countIn(tasks[next], count - 1), tasks[next + 1], Mode.Reuse);
    pushCosts(kernel, results);
  }
}

export function decodeGenes(kernel: Kernel, genes: Float64Array): Design {
  const points = pointsFor(kernel, genes.length);
  evaluate(kernel, points, genes, 0, -1, 0, Mode.Fresh);
  return kernel.design(points);
}
