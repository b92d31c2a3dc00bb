import { Doubles, doubles, Integers, integers, NO_DOUBLES, NO_INTEGERS } from '../memory';
import { QuadraticProgram } from './quadratic-program';
import { modeledOf, SampleDamping } from './sample-damping';
import { MAX_HAUL_ROWS } from './sampled-haul';

/** How each sample moves with each variable, variable by variable. */
@unmanaged
export class Jacobian {
  capacity: i32 = 0;
  variableCapacity: i32 = 0;
  up: Doubles = NO_DOUBLES;
  /** Only for the plan's variables. */
  left: Doubles = NO_DOUBLES;
  ahead: Doubles = NO_DOUBLES;
  /** The change of depth. */
  deepening: Doubles = NO_DOUBLES;
  /** That times the root of the sample's stiffness. */
  strain: Doubles = NO_DOUBLES;
  /** Of each variable: the samples that it moves. */
  first: Integers = NO_INTEGERS;
  end: Integers = NO_INTEGERS;
  /** For each knot of the mass curve, the derivatives of its mass. */
  massSlopes: Doubles = NO_DOUBLES;
  /** How many of the program's first rows are the checks of the line. */
  lineRows: i32 = 0;
  damping: SampleDamping = new SampleDamping();

  reserve(variables: i32, samples: i32): void {
    if (variables > this.variableCapacity) {
      this.variableCapacity = 2 * variables;
      this.first = integers(2 * variables);
      this.end = integers(2 * variables);
      this.massSlopes = doubles(2 * variables * (MAX_HAUL_ROWS + 1));
    }
    if (variables * samples <= this.capacity) return;
    this.capacity = 2 * variables * samples;
    this.up = doubles(this.capacity);
    this.left = doubles(this.capacity);
    this.ahead = doubles(this.capacity);
    this.strain = doubles(this.capacity);
    this.deepening = doubles(this.capacity);
  }
}

/** Gives the model what the last step has added to the samples' stiffness. It overwrites that step. */
export function stiffen(jacobian: Jacobian, count: i32, program: QuadraticProgram): void {
  const size = program.size;
  const moves = program.step;
  for (let index = 0; index < count; index++) {
    const added = modeledOf(jacobian.damping, index).added;
    if (added === 0) continue;
    for (let i = 0; i < size; i++) {
      moves[i] = index >= jacobian.first[i] && index < jacobian.end[i] ? jacobian.deepening[i * count + index] : 0;
      if (moves[i] !== 0) for (let j = 0; j <= i; j++) program.hessian[i * size + j] += added * moves[i] * moves[j];
    }
  }
}
