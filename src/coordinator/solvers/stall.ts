import { hypervolume, scaleOf } from '../front/hypervolume.js';
import type { Costed } from '../front/pareto.js';

/** The front as it was at the last look, and the evaluations at which to look again. */
export interface StallWatch {
  front: Costed[];
  nextLook: number;
  hasStalled: boolean;
}

export function watchFrom(evaluations: number): StallWatch {
  return { front: [], nextLook: evaluations, hasStalled: false };
}

/** A front has stalled when its hypervolume grew by less than this share of itself since the last look. */
export function lookForStall(watch: StallWatch, front: readonly Costed[], tolerance: number, nextLook: number): void {
  if (watch.front.length > 0) {
    const scale = scaleOf(front);
    watch.hasStalled = hypervolume(watch.front, scale) > (1 - tolerance) * hypervolume(front, scale);
  }
  watch.front = front.map(({ earthworkCost, utilityCost }) => ({ earthworkCost, utilityCost }));
  watch.nextLook = nextLook;
}
