import type { AnyDesign, EvaluatedDesign, EvaluatedStandardDesign } from './design.js';
import { InputError } from './errors.js';
import type { RoadModel } from './road/road-model.js';

export function withPrefix<Result>(prefix: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(prefix + error.message) : error;
  }
}

/** The model's refusals start at a key of the design, so this says which design it was. */
export function withField<Result>(field: string, action: () => Result): Result {
  return withPrefix(`${field}.`, action);
}

/** Prices a user's designs. One that does not fit the problem is refused by its number, after `where`. */
export function evaluateDesigns(
  road: RoadModel,
  designs: readonly AnyDesign[],
  where: string = '',
): (EvaluatedDesign | EvaluatedStandardDesign)[] {
  return designs.map((design, number) => withField(`${where}designs[${number}]`, () => road.evaluate(design)));
}
