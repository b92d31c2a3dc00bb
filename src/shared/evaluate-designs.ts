import type { Design, EvaluatedDesign } from './design.js';
import { InputError } from './errors.js';
import type { RoadModel } from './road/road-model.js';

/** Prices a user's designs. One that does not fit the problem is refused by its number, after `where`. */
export function evaluateDesigns(road: RoadModel, designs: readonly Design[], where: string = ''): EvaluatedDesign[] {
  return designs.map((design, number) => {
    try {
      return road.evaluate(design);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${where}designs[${number}].${error.message}`) : error;
    }
  });
}
