/** The part of a road between two stations, which may lie anywhere, inside curves too. */
import type { Geometry, PlanElement, ProfilePoint } from '../geometry.js';
import { endOf, placeOn } from '../plan-element.js';
import { elevationOn, gradeOn, type Parabola, parabolasAt, piecesOf, SLIVER } from './parabolas.js';

/** Beyond the profile's ends, its first and last pieces go on. */
function elevationAt(profile: ProfilePoint[], station: number): number {
  const pieces = piecesOf(profile);
  return elevationOn(pieces.findLast(({ from }) => from <= station) ?? pieces[0], station);
}

/** What is left of a parabola is a parabola, whose PVI is halfway along it. */
function remainderOf(parabola: Parabola, first: number, last: number): ProfilePoint[] {
  const [from, to] = [Math.max(parabola.from, first), Math.min(parabola.to, last)];
  const half = (to - from) / 2;
  if (half < SLIVER) return [];
  const grade = gradeOn(parabola, from);
  return [{ station: from + half, elevation: elevationOn(parabola, from) + grade * half, before: half, after: half }];
}

function profileBetween(profile: ProfilePoint[], first: number, last: number): ProfilePoint[] {
  const end = (station: number): ProfilePoint => ({
    station,
    elevation: elevationAt(profile, station),
    before: 0,
    after: 0,
  });
  const inner = profile.flatMap((point, i) => {
    const { station, before, after } = point;
    if (i === 0 || i === profile.length - 1 || station + after < first + SLIVER || station - before > last - SLIVER)
      return [];
    if (station - before >= first && station + after <= last) return [point];
    return parabolasAt(profile, i).flatMap((parabola) => remainderOf(parabola, first, last));
  });
  return [end(first), ...inner, end(last)].map((point) => ({ ...point, station: point.station - first }));
}

export function planBetween(elements: PlanElement[], first: number, last: number): PlanElement[] {
  let station = 0;
  return elements.flatMap((element) => {
    const [from, to] = [Math.max(first - station, 0), Math.min(last - station, element.length)];
    station += element.length;
    if (to - from < SLIVER) return [];
    const { x, y, heading, curvature } = placeOn(element, from);
    const endCurvature = to === element.length ? element.endCurvature : placeOn(element, to).curvature;
    return [{ x, y, heading, length: to - from, startCurvature: curvature, endCurvature }];
  });
}

/** The profile of `road` may begin and end elsewhere than its plan. The result is stationed from 0. */
export function stretchOf(road: Geometry, first: number, last: number): Geometry {
  return {
    elements: planBetween(road.elements, first, last),
    profile: profileBetween(road.profile, first, last),
    structures: road.structures
      .map(({ kind, from, to }) => ({ kind, from: Math.max(from, first) - first, to: Math.min(to, last) - first }))
      .filter(({ from, to }) => to - from >= SLIVER),
  };
}

/** The same plan and profile, from the end to the start. */
export function reversed({ elements, profile }: Geometry): Geometry {
  const end = profile[profile.length - 1].station;
  return {
    elements: elements.toReversed().map((element) => {
      const { x, y, heading } = endOf(element);
      const { length, startCurvature, endCurvature } = element;
      return { x, y, heading: heading + Math.PI, length, startCurvature: -endCurvature, endCurvature: -startCurvature };
    }),
    profile: profile.toReversed().map(({ station, elevation, before, after }) => ({
      station: end - station,
      elevation,
      before: after,
      after: before,
    })),
    structures: [],
  };
}
