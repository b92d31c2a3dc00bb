/** Roads that the user brings, as they stand. No step of the search is sure to keep a road as good as it was. */
import type { StandardDesign } from '../../shared/design.js';
import type { Geometry, PlanElement } from '../../shared/geometry.js';
import { endOf, greatestCurvature } from '../../shared/plan-element.js';
import { cos, sin } from '../../shared/portable-math.js';
import { boxesOf } from '../../shared/problem.js';
import { PVI_SIZE, partsOf, recordOf } from '../../shared/road/record.js';
import type { RoadModel } from '../../shared/road/road-model.js';
import { OUTLINE_POINTS } from '../../shared/tasks/step.js';
import { turnOf } from './drafts.js';
import type { Finished } from './pool.js';

/** Share of a curvature within which another is the same, for files that round their radii. */
const SAME_CURVATURE = 1e-4;
/** Radians. The tangents of a curve that turns further meet too far off, or not at all. */
const WIDEST_TURN = 3.1;

/** A record whose profile ends at the plan's length, as those of the search do. */
export function measuredRecordOf(road: RoadModel, design: StandardDesign): Float64Array {
  const record = recordOf(road.problem, design);
  record[partsOf(record)[2] - PVI_SIZE] = road.draw(design).alignment.planLength;
  return record;
}

/** Each is an arc with any spirals at its ends. The arcs of a compound curve are separate ones, which touch. */
function simpleCurvesOf(elements: PlanElement[]): PlanElement[][] {
  const curves: PlanElement[][] = [];
  let [curvature, turn] = [0, 0];
  for (const element of elements) {
    const isSame = Math.abs(element.startCurvature - curvature) < SAME_CURVATURE * Math.abs(curvature);
    const goesOn = isSame && Math.abs(turn + turnOf(element)) < WIDEST_TURN;
    if (goesOn) curves[curves.length - 1].push(element);
    else if (greatestCurvature(element) > 0) curves.push([element]);
    turn = (goesOn ? turn : 0) + turnOf(element);
    curvature = element.endCurvature;
  }
  return curves;
}

/** The same road, if its curves are symmetric, in plan and in profile. */
export function designFrom({ elements, profile, structures }: Geometry): StandardDesign {
  const points = simpleCurvesOf(elements).flatMap((curve) => {
    const { x, y, heading } = curve[0];
    const end = endOf(curve[curve.length - 1]);
    const turn = curve.reduce((sum, element) => sum + turnOf(element), 0);
    const ahead = ((end.x - x) * sin(heading + turn) - (end.y - y) * cos(heading + turn)) / sin(turn);
    const spirals = curve.filter(({ startCurvature, endCurvature }) => startCurvature !== endCurvature);
    const radius = 1 / Math.max(...curve.map(greatestCurvature));
    const spiral = spirals.reduce((sum, { length }) => sum + length, 0) / 2;
    const point = { x: x + ahead * cos(heading), y: y + ahead * sin(heading), radius, spiral };
    return Object.values(point).every((value) => Math.abs(value) < 1e8) ? [point] : [];
  });
  const pvis = profile
    .slice(1, -1)
    .map(({ station, elevation, before, after }) => ({ station, elevation, curve: before + after }));
  return { points, profile: pvis, structures };
}

/** As the search would have found it; undefined unless it is feasible. */
export function asFinished(road: RoadModel, design: StandardDesign): Finished | undefined {
  const { problem } = road;
  const count = boxesOf(problem)?.length ?? problem.intersectionPoints ?? design.points.length;
  if (count !== design.points.length) return undefined;
  const { feasible, earthworkCost, utilityCost } = road.evaluate(design);
  if (!feasible || earthworkCost === null || utilityCost === null) return undefined;
  const drawing = road.draw(design);
  const step = drawing.alignment.planLength / (OUTLINE_POINTS - 1);
  const stations = drawing.stationsAt(Array.from({ length: OUTLINE_POINTS }, (_, i) => i * step));
  const outline = Float64Array.from(stations.flatMap(({ x, y }) => [x, y]));
  const record = measuredRecordOf(road, design);
  return { road: { record, surplusPrice: 0 }, violation: 0, earthworkCost, utilityCost, outline };
}
