// The descent's numerical parts one by one, for the tests that hold them to finite differences and to another solver.
import { optimizer } from '../instance';
import { Doubles } from '../memory';
import { clamp } from '../numbers';
import { linearize } from '../optimize/linearize';
import { meritOf } from '../optimize/merit';
import { openWindow, rescale } from '../optimize/optimizer';
import { addRow, beginProgram, dampProgram, solveProgram } from '../optimize/quadratic-program';
import { applyPlan, applyProfile } from '../optimize/variables';

/** After `beginSearch`: builds the model of a window of so many corners, and gives the number of its variables. */
export function modelWindow(first: i32, count: i32): i32 {
  const descent = optimizer.descent;
  rescale(optimizer);
  openWindow(optimizer, first, count);
  linearize(optimizer.trial, descent.variables, descent.jacobian, descent.program);
  return descent.variables.count;
}

/** The model's derivative by a variable, in units of its scale, with the penalties' share. */
export function modelSlope(variable: i32): f64 {
  const program = optimizer.descent.program;
  let slope = program.gradient[variable];
  for (let row = 0; row < program.rowCount; row++) {
    const multiplier = clamp(program.value[row] / program.softness[row], program.low[row], program.high[row]);
    slope += multiplier * program.coefficients[row * program.size + variable];
  }
  return slope;
}

/** The window's merit with one variable changed by so much of its scale. */
export function meritAfter(variable: i32, step: f64): f64 {
  const variables = optimizer.descent.variables;
  const value = variables.values[variable];
  variables.values[variable] += step * variables.scale[variable];
  applyPlan(variables, optimizer.trial.window, variables.values);
  applyProfile(variables, optimizer.trial.window, variables.values);
  variables.values[variable] = value;
  return meritOf(optimizer.trial);
}

/** Begins a quadratic program, and gives its gradient to be filled in. */
export function programGradient(size: i32, rows: i32): Doubles {
  beginProgram(optimizer.descent.program, size, rows);
  return optimizer.descent.program.gradient;
}

export function programHessian(): Doubles {
  return optimizer.descent.program.hessian;
}

/** Gives the address of its coefficients. */
export function programRow(value: f64, low: f64, high: f64, softness: f64): usize {
  const program = optimizer.descent.program;
  return changetype<usize>(program.coefficients) + (usize(addRow(program, value, low, high, softness)) << 3);
}

export function programStep(damping: f64, tolerance: f64): Doubles {
  dampProgram(optimizer.descent.program, damping);
  solveProgram(optimizer.descent.program, tolerance);
  return optimizer.descent.program.step;
}
