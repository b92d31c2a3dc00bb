/** Checks that the places which a problem names are places where a road can be. */
import type { Box, Point2, Via, Zone } from '../../shared/problem.js';
import { boundsOf, boxesMeet } from '../../shared/terrain/bounds.js';
import { type Transform, transformBetween, WGS84 } from '../crs/crs.js';
import { nearLongitude } from '../crs/frame.js';
import { describeExtent, fitsDegrees, type TerrainFile } from '../terrain/terrain-file.js';
import { shownPoint } from '../text/phrases.js';
import { depthIn, type Fail } from './polygons.js';
import { zoneLabel } from './zones.js';

export function planOf([x, y]: number[]): Point2 {
  return [x, y];
}

export function whereTerrainIs({ path, extent }: TerrainFile): string {
  return `${path} spans ${describeExtent(extent)}.`;
}

/** Why a point may have missed the terrain. */
function likelyMistake([x, y]: Point2, { crs, extent }: TerrainFile): string {
  const lands = (point: Point2): boolean => Number.isFinite(point[0]) && boxesMeet(boundsOf(point), extent);
  if (lands([y, x]))
    return ` Its x and y seem to be swapped: east or longitude comes first, as in ${shownPoint([y, x])}.`;
  if (!crs) return '';
  const fromLonLat = transformBetween(WGS84, crs);
  const toTerrain = crs.metersPerUnit === null ? nearLongitude(fromLonLat, extent.x[0]) : fromLonLat;
  const readings: Point2[] = [
    [x, y],
    [y, x],
  ];
  const meant = readings
    .filter((point) => fitsDegrees(boundsOf(point)))
    .map(toTerrain)
    .find(lands);
  if (!meant) return '';
  const rounded = crs.metersPerUnit === null ? meant : meant.map((value) => Number(value.toFixed(1)));
  return ` It looks like longitude and latitude, which in the terrain's own coordinates would be ${shownPoint(rounded)}.`;
}

/** `slack` is in the terrain's own unit. */
export function checkOnTerrain(
  field: string,
  point: number[],
  terrain: TerrainFile,
  fail: Fail,
  slack: number = 0,
): void {
  if (!boxesMeet(boundsOf(planOf(point)), terrain.extent, slack))
    fail(
      `${field} is ${shownPoint(point)}, which is off the terrain. ${whereTerrainIs(terrain)}${likelyMistake(planOf(point), terrain)}`,
    );
}

/** An intersection point is not on the road, so its box may lie a little way off. */
export function checkBoxes(boxes: Box[], terrain: TerrainFile, slack: number, fail: Fail): void {
  boxes.forEach((box, i) => {
    if (!boxesMeet(box, terrain.extent, slack))
      fail(
        `intersectionPoints[${i}] spans ${describeExtent(box)}, which is off the terrain. ${whereTerrainIs(terrain)}${likelyMistake([box.x[0], box.y[0]], terrain)}`,
      );
  });
}

/** The largest upright box within one whose frame is turned a little, as from longitude and latitude to UTM. */
export function boxInFrame({ x, y }: Box, transform: Transform): Box {
  const corners = x.flatMap((east) => y.map((north) => transform([east, north])));
  const inner = (axis: number): [number, number] => {
    const [, low, high] = corners.map((corner) => corner[axis]).sort((a, b) => a - b);
    return [low, high];
  };
  return { x: inner(0), y: inner(1) };
}

/** `place` and `zones` are in the working frame; `written` is the point as the user gave it. */
export function checkNotAvoided(field: string, written: number[], place: Via, zones: Zone[], fail: Fail): void {
  const point = planOf(place.at);
  const index = zones.findIndex(
    ({ avoid, polygons }) => avoid && polygons.some((polygon) => depthIn(polygon, point) > place.within),
  );
  if (index >= 0)
    fail(
      `${field} is ${shownPoint(written)}, which is inside ${zoneLabel(zones[index].name, index)}, where the road may not go. Move the point, or change the zone.`,
    );
}
