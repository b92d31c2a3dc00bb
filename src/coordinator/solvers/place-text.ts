import type { RoadModel } from '../../shared/road/road-model.js';

/** In the terrain's own coordinates, to about a meter. */
export function placeText({ toTerrain }: RoadModel, x: number, y: number): string {
  const [place, beside] = [toTerrain([x, y]), toTerrain([x, y + 1])];
  const isInDegrees = Math.abs(beside[0] - place[0]) + Math.abs(beside[1] - place[1]) < 1e-4;
  const [east, north] = place.map((value) => value.toFixed(isInDegrees ? 5 : 0));
  return `x ${east}, y ${north}`;
}
