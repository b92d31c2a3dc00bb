/** Roads that the user brings, as they stand. No step of the search is sure to keep a road as good as it was. */
import { geometryOf } from '../../shared/alignment/points.js';
import type { StandardDesign } from '../../shared/design.js';
import { lockedDesignOf } from '../../shared/locks/assemble.js';
import { heldRecordOf } from '../../shared/locks/held-record.js';
import { boxesOf, type Problem } from '../../shared/problem.js';
import { designOf, PVI_SIZE, partsOf, recordOf } from '../../shared/road/record.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { OUTLINE_POINTS } from '../../shared/tasks/step.js';
import type { Finished } from './pool.js';

/** The design that a record of the search stands for. */
export function foundDesignOf(record: Float64Array, problem: Problem): StandardDesign {
  return problem.baseline?.locks ? lockedDesignOf(record, problem) : designOf(record, problem);
}

/** A user's road as the search takes it. It gets the locked stretches, whether it has kept them or not. */
export function givenRecordOf(problem: Problem, design: StandardDesign): Float64Array {
  return problem.baseline?.locks ? heldRecordOf(problem, geometryOf(problem, design)) : recordOf(problem, design);
}

/** A record whose profile ends at the plan's length, as those of the search do. */
export function measuredRecordOf(road: RoadModel, design: StandardDesign): Float64Array {
  const record = recordOf(road.problem, design);
  record[partsOf(record)[2] - PVI_SIZE] = road.draw(design).alignment.planLength;
  return record;
}

/** As the search would have found it; undefined unless it is feasible. */
export function asFinished(road: RoadModel, given: StandardDesign): Finished | undefined {
  const { problem } = road;
  const held = problem.baseline?.locks && givenRecordOf(problem, given);
  const design = held ? foundDesignOf(held, problem) : given;
  const count = boxesOf(problem)?.length ?? problem.intersectionPoints ?? design.points.length;
  if (count !== design.points.length) return undefined;
  const { feasible, earthworkCost, utilityCost } = road.evaluate(design);
  if (!feasible || earthworkCost === null || utilityCost === null) return undefined;
  const drawing = road.draw(design);
  const step = drawing.alignment.planLength / (OUTLINE_POINTS - 1);
  const stations = drawing.stationsAt(Array.from({ length: OUTLINE_POINTS }, (_, i) => i * step));
  const outline = Float64Array.from(stations.flatMap(({ x, y }) => [x, y]));
  const record = held ?? measuredRecordOf(road, design);
  return { road: { record, surplusPrice: 0 }, violation: 0, earthworkCost, utilityCost, outline };
}
