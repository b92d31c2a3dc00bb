import type { Margin, StandardFigures, Verdict } from '../shared/design.js';
import type { RoadModel } from '../shared/road/road-model.js';
import type { RoadRecord } from './contents.js';

export type Place = Pick<RoadRecord, 'role' | 'index' | 'name'>;

export function recordOf(
  model: RoadModel,
  place: Place,
  shape: RoadRecord['shape'],
  { crossings, feasible: _feasible, violations, ...figures }: StandardFigures & Verdict,
): RoadRecord {
  let margins: Margin[] | undefined;
  return {
    ...place,
    shape,
    figures,
    crossings,
    // They take a second evaluation, which a road that is being dragged does without.
    get margins(): Margin[] {
      margins ??= model.margins(shape);
      return margins;
    },
    violations,
  };
}
