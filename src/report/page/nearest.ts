import { clamp } from '../../shared/numbers.js';

export interface NearestPlace {
  /** Of the corner before it. */
  index: number;
  /** Of the way from there to the next. */
  share: number;
  distance: number;
}

/** In plan. */
export function nearestOnLine(line: readonly (readonly number[])[], [x, y]: readonly number[]): NearestPlace {
  let nearest = { index: 0, share: 0, distance: Number.POSITIVE_INFINITY };
  for (let index = 0; index + 1 < line.length; index++) {
    const [from, to] = [line[index], line[index + 1]];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const share = clamp(((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    const distance = Math.hypot(from[0] + share * dx - x, from[1] + share * dy - y);
    if (distance < nearest.distance) nearest = { index, share, distance };
  }
  return nearest;
}

/** The index of the nearest line, if it is within `reach`. */
export function lineNear(
  lines: readonly (readonly number[])[][],
  point: readonly number[],
  reach: number,
): number | undefined {
  const distances = lines.map((line) => nearestOnLine(line, point).distance);
  const least = distances.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return least <= reach ? distances.indexOf(least) : undefined;
}
