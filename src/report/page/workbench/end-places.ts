/** Where an end goes that is dragged to a point of the plan. */
import { least } from 'd3-array';
import type { StandardDesign } from '../../../shared/design.js';
import type { FreeEnd, Line, Point2, Point3 } from '../../../shared/problem.js';
import type { RoadModel } from '../../../shared/road/road-model.js';
import { nearestOnLine } from '../nearest.js';
import type { End } from './place-edits.js';

/** For each end that may move. Undefined where there is no ground. */
export type EndPlacers = Partial<Record<End, (to: Point2) => Point3 | undefined>>;

function ifKnown(place: Point3): Point3 | undefined {
  return place.every(Number.isFinite) ? place : undefined;
}

export function onLines(model: RoadModel, lines: Line[], to: Point2): Point3 | undefined {
  const places = lines.map((line) => ({ line, ...nearestOnLine(line, to) }));
  const nearest = least(places, ({ distance }) => distance);
  if (!nearest) return undefined;
  const { line, index, share } = nearest;
  const [x, y, z] = line[index].map((from, axis) => from + share * (line[index + 1][axis] - from));
  return ifKnown([x, y, z ?? model.groundAt(x, y)]);
}

/** It stays as far from the ground as it was. */
export function overGround(model: RoadModel, [x, y, z]: Point3, to: Point2): Point3 | undefined {
  return ifKnown([...to, model.groundAt(...to) + z - model.groundAt(x, y)]);
}

export function placersOfFreeEnds(model: RoadModel, design: StandardDesign): EndPlacers {
  const placer = (free: FreeEnd | undefined, now: Point3): EndPlacers[End] => {
    if (!free || ('at' in free && free.within === 0)) return undefined;
    if ('along' in free) return (to) => onLines(model, free.along, to);
    return 'at' in free && free.at.length === 3 ? (to) => [...to, now[2]] : (to) => overGround(model, now, to);
  };
  const { freeEnds, start, end } = model.problem;
  return { start: placer(freeEnds?.start, design.start ?? start), end: placer(freeEnds?.end, design.end ?? end) };
}
