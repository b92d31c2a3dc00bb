// The profile within the grade limit that is nearest, in least squares, to a given one. Where that one is feasible,
// it is left as it is.
//
// Dynamic programming: the least cost so far, as a function of the last node's height, has a piecewise linear
// derivative. Its kinks lie on two stacks, below and above its zero. Passing a piece moves the stacks apart by the
// rise allowed, and the next node's pull moves the zero past a few kinks.
import { Doubles, doubles, NO_DOUBLES } from '../memory';
import { clamp } from '../numbers';
import { pieceCount, pieceRun } from '../plan';
import { elevations } from '../profile';
import { maxGrade } from '../settings';
import { clampProfile } from './range';

/** The weight of the fixed start, in meters of road. */
const ANCHOR: f64 = 1e8;

// Pairs: a kink's height less its stack's shift, and by how much the derivative steepens on the way up past it.
let below: Doubles = NO_DOUBLES;
let above: Doubles = NO_DOUBLES;

export function reserveEase(nodeCount: i32): void {
  below = doubles(4 * nodeCount + 2);
  above = doubles(4 * nodeCount + 2);
  below[0] = -Infinity;
  above[0] = Infinity;
}

/**
 * To a multiple of 2⁻²⁴. Sums of such numbers are exact, so a change in one place leaves the far parts of the
 * profile the same to the last bit, and their pieces need not be measured again.
 */
// @inline
function rounded(value: f64): f64 {
  return value + 402653184.0 - 402653184.0;
}

// @inline
function riseOf(piece: i32): f64 {
  return rounded(maxGrade * (1 - 1e-7) * pieceRun[piece]);
}

/** Needs `findRange`. */
export function easeProfile(): void {
  let low = 0;
  let high = 0;
  let shift: f64 = 0;
  let zero = elevations[0];
  let slope = ANCHOR;
  for (let node = 1; node < pieceCount; node++) {
    low += 2;
    high += 2;
    below[low] = zero + shift;
    below[low + 1] = -slope;
    above[high] = zero - shift;
    above[high + 1] = slope;
    shift += riseOf(node - 1);
    slope = rounded(pieceRun[node - 1] + pieceRun[node] + 1e-3);
    zero = elevations[node];
    for (; zero > above[high] + shift; high -= 2) {
      const kink = above[high] + shift;
      const steeper = slope + above[high + 1];
      zero = kink + ((zero - kink) * slope) / steeper;
      slope = steeper;
      low += 2;
      below[low] = kink + shift;
      below[low + 1] = above[high + 1];
    }
    for (; zero < below[low] - shift; low -= 2) {
      const kink = below[low] - shift;
      const steeper = slope - below[low + 1];
      zero = kink + ((zero - kink) * slope) / steeper;
      slope = steeper;
      high += 2;
      above[high] = kink - shift;
      above[high + 1] = below[low + 1];
    }
    elevations[node] = zero;
  }
  let z = elevations[pieceCount];
  for (let node = pieceCount - 1; node > 0; node--) {
    z = clamp(rounded(elevations[node]), z - riseOf(node), z + riseOf(node));
    elevations[node] = z;
  }
  clampProfile();
}
