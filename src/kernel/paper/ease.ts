// The profile within the grade limit that is nearest, in least squares, to a given one. Where that one is feasible,
// it is left as it is.
//
// Dynamic programming: the least cost so far, as a function of the last node's height, has a piecewise linear
// derivative. Its kinks lie on two stacks, below and above its zero. Passing a piece moves the stacks apart by the
// rise allowed, and the next node's pull moves the zero past a few kinks.
import { steepestClimb, steepestDescent } from '../limits/grades';
import { clamp } from '../numbers';
import { NodeRoad } from './node-road';
import { clampProfile } from './range';

/** The weight of the fixed start, in meters of road. */
const ANCHOR: f64 = 1e8;

/**
 * To a multiple of 2⁻²⁴. Sums of such numbers are exact, so a change in one place leaves the far parts of the
 * profile the same to the last bit, and their pieces need not be measured again.
 */
// @inline
function rounded(value: f64): f64 {
  return value + 402653184.0 - 402653184.0;
}

/** Needs `findRange`. */
export function easeProfile(nodes: NodeRoad): void {
  const runs = nodes.road.plan.run;
  const last = nodes.road.plan.count;
  const elevations = nodes.elevations;
  const climb = steepestClimb(nodes.road.site.settings) * (1 - 1e-7);
  const descent = steepestDescent(nodes.road.site.settings) * (1 - 1e-7);
  // Pairs: a kink's height less its stack's shift, and by how much the derivative steepens on the way up past it.
  const below = nodes.below;
  const above = nodes.above;
  below[0] = -Infinity;
  above[0] = Infinity;
  let low = 0;
  let high = 0;
  let up: f64 = 0;
  let down: f64 = 0;
  let zero = elevations[0];
  let slope = ANCHOR;
  for (let node = 1; node < last; node++) {
    low += 2;
    high += 2;
    below[low] = zero + down;
    below[low + 1] = -slope;
    above[high] = zero - up;
    above[high + 1] = slope;
    up += rounded(climb * runs[node - 1]);
    down += rounded(descent * runs[node - 1]);
    slope = rounded(runs[node - 1] + runs[node] + 1e-3);
    zero = elevations[node];
    for (; zero > above[high] + up; high -= 2) {
      const kink = above[high] + up;
      const steeper = slope + above[high + 1];
      zero = kink + ((zero - kink) * slope) / steeper;
      slope = steeper;
      low += 2;
      below[low] = kink + down;
      below[low + 1] = above[high + 1];
    }
    for (; zero < below[low] - down; low -= 2) {
      const kink = below[low] - down;
      const steeper = slope - below[low + 1];
      zero = kink + ((zero - kink) * slope) / steeper;
      slope = steeper;
      high += 2;
      above[high] = kink - up;
      above[high + 1] = below[low + 1];
    }
    elevations[node] = zero;
  }
  let z = elevations[last];
  for (let node = last - 1; node > 0; node--) {
    z = clamp(rounded(elevations[node]), z - rounded(climb * runs[node]), z + rounded(descent * runs[node]));
    elevations[node] = z;
  }
  clampProfile(nodes);
}
