import { MAX_NODES, MAX_POINTS } from '../problem.js';
import { countIn } from '../tasks/layout.js';
import type { PaperKernel } from './kernel.js';

export function mostPoints(kernel: PaperKernel): number {
  return Math.min(MAX_POINTS, Math.floor((MAX_NODES + 2) / kernel.nodeCount(0)) - 1);
}

export function pointsIn(kernel: PaperKernel, value: number): number {
  return countIn(value, mostPoints(kernel));
}

/** A flat design is x, y and radius of each point, then the free elevations. */
export function designSize(kernel: PaperKernel, points: number): number {
  return 3 * points + kernel.nodeCount(points) - 2;
}
