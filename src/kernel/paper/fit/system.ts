// The Newton system for the breaks' elevations. Each term touches a few neighbors, so its matrix is a band.
import { Doubles, doubles, NO_DOUBLES, pairAt, setPair } from '../../memory';
import { firstOf, greater, pair, secondOf } from '../../numbers';

/** Rows near the end reach past it, with coefficients of 0. */
const PADDING: i32 = 4;
const LEAST_PIVOT: f64 = 1e-12;

@unmanaged
export class System {
  /** The number of links. */
  count: i32 = 0;
  /** The unknowns. The first and the last are fixed. */
  heights: Doubles = NO_DOUBLES;
  /** Entry 4k + j is the matrix's at row k, column k + j. */
  matrix: Doubles = NO_DOUBLES;
  /** Two right-hand sides, side by side: minus the objective's gradient, and the surplus's gradient. */
  sides: Doubles = NO_DOUBLES;
  /** Their solutions, likewise. */
  solutions: Doubles = NO_DOUBLES;

  reserve(nodeCount: i32): void {
    this.heights = doubles(nodeCount + PADDING);
    this.matrix = doubles(4 * (nodeCount + PADDING));
    this.sides = doubles(2 * (nodeCount + PADDING));
    this.solutions = doubles(2 * (nodeCount + PADDING));
  }
}

// @inline
function lessTimes(value: v128, other: v128, factor: f64): v128 {
  return f64x2.sub(value, f64x2.mul(other, f64x2.splat(factor)));
}

export function clearSystem(system: System): void {
  const linkCount = system.count;
  const matrix = system.matrix;
  const sides = system.sides;
  const solutions = system.solutions;
  const zero = f64x2.splat(0);
  for (let k = 0; k < linkCount + PADDING; k++) {
    setPair(matrix, 2 * k, zero);
    setPair(matrix, 2 * k + 1, zero);
    setPair(sides, k, zero);
    setPair(solutions, k, zero);
  }
}

export function solveTridiagonal(system: System): void {
  const linkCount = system.count;
  const matrix = system.matrix;
  const sides = system.sides;
  const solutions = system.solutions;
  let lost: f64 = 0;
  let carried = f64x2.splat(0);
  for (let k = 1; k < linkCount; k++) {
    const inverse = 1 / greater(matrix[4 * k] - lost, LEAST_PIVOT);
    const beside = matrix[4 * k + 1];
    const side = f64x2.mul(f64x2.sub(pairAt(sides, k), carried), f64x2.splat(inverse));
    lost = beside * beside * inverse;
    carried = f64x2.mul(side, f64x2.splat(beside));
    matrix[4 * k + 1] = beside * inverse;
    setPair(solutions, k, side);
  }
  let next = f64x2.splat(0);
  for (let k = linkCount - 1; k > 0; k--) {
    next = lessTimes(pairAt(solutions, k), next, matrix[4 * k + 1]);
    setPair(solutions, k, next);
  }
}

/** For vertical curves, whose limits tie four breaks together. */
export function solveBanded(system: System): void {
  const linkCount = system.count;
  const matrix = system.matrix;
  const sides = system.sides;
  const solutions = system.solutions;
  for (let k = 1; k < linkCount; k++) {
    const inverse = 1 / greater(matrix[4 * k], LEAST_PIVOT);
    const side = f64x2.add(pairAt(sides, k), pairAt(solutions, k));
    for (let j = 1; j < 4; j++) {
      const factor = matrix[4 * k + j] * inverse;
      for (let i = j; i < 4; i++) matrix[4 * (k + j) + i - j] -= factor * matrix[4 * k + i];
      setPair(solutions, k + j, lessTimes(pairAt(solutions, k + j), side, factor));
      matrix[4 * k + j] = factor;
    }
    setPair(solutions, k, f64x2.mul(side, f64x2.splat(inverse)));
  }
  for (let j = 0; j < PADDING; j++) setPair(solutions, linkCount + j, pair(0, 0));
  for (let k = linkCount - 1; k > 0; k--) {
    let solution = pairAt(solutions, k);
    for (let j = 1; j < 4; j++) solution = lessTimes(solution, pairAt(solutions, k + j), matrix[4 * k + j]);
    setPair(solutions, k, solution);
  }
}

/** What the two solutions would add to the surplus, side by side. */
export function surplusResponse(system: System): v128 {
  const linkCount = system.count;
  const sides = system.sides;
  const solutions = system.solutions;
  let sum = f64x2.splat(0);
  for (let k = 1; k < linkCount; k++)
    sum = f64x2.add(sum, f64x2.mul(pairAt(solutions, k), f64x2.splat(sides[2 * k + 1])));
  return sum;
}

/** Leaves in the first solution the step for a price of surplus changed by so much. */
export function combineSolutions(system: System, priceChange: f64): void {
  const linkCount = system.count;
  const solutions = system.solutions;
  for (let k = 1; k < linkCount; k++)
    solutions[2 * k] = firstOf(pairAt(solutions, k)) - priceChange * secondOf(pairAt(solutions, k));
}
