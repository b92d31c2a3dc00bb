/** From surveyed points to triangles, without the points that were surveyed in plan only. */
import type { InputFile } from '../input-file.js';
import { shownPoint } from '../text/phrases.js';
import { NumberList } from './points-builder.js';
import type { Mesh, Points } from './source.js';
import { triangulate } from './triangulate.js';

/** Where more of the heights are 0, that is the ground's own level. */
const MAX_SHARE_OF_ZEROS = 0.25;
const MIN_DROP_METERS = 2;
const MAX_ROUNDS = 5;

/** Marks as NaN each height of 0 that is a pit among its neighbors, and says whether there was one. */
function markFalseZeros({ triangles, heights }: Mesh): boolean {
  const ranges = new Map<number, [low: number, high: number]>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const point = triangles[corner];
    if (heights[point] !== 0) continue;
    for (const neighbor of triangles.subarray(corner - (corner % 3), corner - (corner % 3) + 3)) {
      const height = heights[neighbor];
      const [low, high] = ranges.get(point) ?? [height, height];
      if (height) ranges.set(point, [Math.min(low, height), Math.max(high, height)]);
    }
  }
  const pits = [...ranges].filter(([, [low, high]]) => Math.max(low, -high) > Math.max(MIN_DROP_METERS, high - low));
  for (const [point] of pits) heights[point] = Number.NaN;
  return pits.length > 0;
}

function withHeights(points: Points): Points {
  const { positions, heights, breaklines = [] } = points;
  if (!heights.includes(Number.NaN)) return points;
  const [keptPositions, keptHeights, keptLines] = [new NumberList(), new NumberList(), new NumberList()];
  const newIndex = Int32Array.from(heights, (height, i) => {
    if (Number.isNaN(height)) return -1;
    keptPositions.push(positions[2 * i]);
    keptPositions.push(positions[2 * i + 1]);
    keptHeights.push(height);
    return keptHeights.length - 1;
  });
  for (let at = 0; at < breaklines.length; at += 2) {
    const ends = [newIndex[breaklines[at]], newIndex[breaklines[at + 1]]];
    if (!ends.includes(-1)) keptLines.append(ends);
  }
  return { ...points, positions: keptPositions.view(), heights: keptHeights.view(), breaklines: keptLines.view() };
}

function counted(count: number, first: number, { positions }: Points | Mesh): string {
  const where = shownPoint([positions[2 * first], positions[2 * first + 1]]);
  return count === 1 ? `The point ${where} is` : `${count} points, such as ${where}, are`;
}

/**
 * Heights are in meters, and NaN where there is none. `trustsZeros` takes every 0 as ground; otherwise `voidNotes` is
 * told of those that are left out.
 */
export function meshOfSurvey(
  file: Pick<InputFile, 'error'>,
  survey: Points | Mesh,
  metersPerUnit: number,
  trustsZeros: boolean,
  notes: string[],
  voidNotes: string[],
): Mesh {
  const countOf = (heights: Float64Array, value: number): number =>
    heights.reduce((sum, height) => sum + Number(Object.is(height + 0, value)), 0);
  const blanks = survey.kind === 'points' ? countOf(survey.heights, Number.NaN) : 0;
  if (blanks > 0)
    notes.push(`${counted(blanks, survey.heights.findIndex(Number.isNaN), survey)} left out for want of a height.`);
  let points = survey.kind === 'points' ? withHeights(survey) : survey;
  // Breaklines come later, since they would spread a false height along themselves.
  const plainMesh = (): Mesh =>
    points.kind === 'mesh'
      ? points
      : triangulate(file, { kind: 'points', positions: points.positions, heights: points.heights }, metersPerUnit);
  const zeros = countOf(points.heights, 0);
  if (
    zeros > 0 &&
    zeros <= MAX_SHARE_OF_ZEROS * points.heights.length &&
    !trustsZeros &&
    !(points.kind === 'points' && points.areContours)
  ) {
    const [before, heights] = [points, points.heights.slice()];
    for (let round = 0; round < MAX_ROUNDS && markFalseZeros(plainMesh()); round++)
      if (points.kind === 'points') points = withHeights(points);
    const dropped = zeros - countOf(points.heights, 0);
    const first = heights.findIndex((height, i) => height === 0 && Number.isNaN(before.heights[i]));
    if (dropped > 0)
      voidNotes.push(
        `${counted(dropped, first, before)} left out for a height of 0, far from the ground around. To keep such points, set terrain.nodata to none.`,
      );
  }
  return points.kind === 'mesh' ? points : triangulate(file, points, metersPerUnit);
}
