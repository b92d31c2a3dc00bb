import { placesOn, scaleOf } from './hypervolume.js';
import type { Costed } from './pareto.js';

/**
 * What a gap between two chosen designs costs, times its length squared. Hypervolume alone would leave the front's
 * flat tails bare; this fills them, at a loss of hypervolume in the fourth decimal.
 */
const GAP_WEIGHT = 0.02;

/**
 * The `count` designs of a front, both ends among them, that keep the most hypervolume and leave no wide gap.
 *
 * The loss between two neighboring choices depends on those two alone, so the best choice is a shortest path with
 * `count` nodes. The loss obeys the quadrangle inequality, which lets each step be solved by divide and conquer.
 */
export function thin<Item extends Costed>(front: readonly Item[], count: number): Item[] {
  const size = front.length;
  if (size <= count) return [...front];
  const { cost, length } = placesOn(front, scaleOf(front));

  // The area under the whole front's staircase is the same for every choice, so the area under the chosen one will do.
  const loss = (from: number, to: number): number => {
    const [across, down] = [length[to] - length[from], cost[from] - cost[to]];
    return across * cost[from] + GAP_WEIGHT * (across * across + down * down);
  };

  let reached = new Float64Array(size).fill(Number.POSITIVE_INFINITY).fill(0, 0, 1);
  const previous: Int32Array[] = [];
  for (let step = 1; step < count; step++) {
    const next = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
    const cameFrom = new Int32Array(size);
    const solve = (low: number, high: number, firstFrom: number, lastFrom: number): void => {
      if (low > high) return;
      const to = (low + high) >> 1;
      cameFrom[to] = firstFrom;
      for (let from = firstFrom; from <= Math.min(lastFrom, to - 1); from++) {
        const total = reached[from] + loss(from, to);
        if (total >= next[to]) continue;
        next[to] = total;
        cameFrom[to] = from;
      }
      solve(low, to - 1, firstFrom, cameFrom[to]);
      solve(to + 1, high, cameFrom[to], lastFrom);
    };
    solve(step, size - count + step, step - 1, size - 2);
    previous.push(cameFrom);
    reached = next;
  }

  const chosen = [size - 1];
  for (const cameFrom of previous.reverse()) chosen.push(cameFrom[chosen[chosen.length - 1]]);
  return chosen.reverse().map((index) => front[index]);
}
