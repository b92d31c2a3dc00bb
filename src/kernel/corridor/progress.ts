// The least that any path has paid to bring the cost to go down to each level. A path is judged against that, and not by
// its cost plus the estimate: where the estimate is too low, those that wander would beat those that pay and get on.
import { tuning } from '../generated/tables';
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { clamp } from '../numbers';
import { Node } from './node';

@unmanaged
export class Progress {
  /** The cost to go at the start, and what it falls by from level to level. */
  first: f64 = 0;
  fall: f64 = 0;
  leastCosts: Doubles = NO_DOUBLES;
  count: i32 = 0;
  capacity: i32 = 0;
}

export function beginProgress(progress: Progress, first: f64, fall: f64): void {
  progress.first = first;
  progress.fall = fall;
  progress.count = i32(first / fall) + 1;
  if (progress.count > progress.capacity) {
    progress.capacity = 2 * progress.count;
    progress.leastCosts = doubles(progress.capacity);
  }
  for (let level = 0; level < progress.count; level++) progress.leastCosts[level] = Infinity;
}

/** Sets the node's level and outlook. `coming` is what it is bound to pay beyond the cost to go. */
// @inline
export function noteProgress(progress: Progress, node: Node, toGo: f64, coming: f64): void {
  node.toGo = toGo;
  node.level = i32(clamp((progress.first - toGo) / progress.fall, 0, f64(progress.count - 1)));
  node.outlook =
    node.cost + coming + tuning.costToGoWeight * (toGo - progress.first + f64(node.level + 1) * progress.fall);
  for (let level = node.level; level >= 0 && node.outlook < progress.leastCosts[level]; level--)
    progress.leastCosts[level] = node.outlook;
}

/** What a path has paid beyond the cheapest that has got as far. */
// @inline
export function regretOf(progress: Progress, node: Node): f64 {
  return node.outlook - progress.leastCosts[node.level];
}
