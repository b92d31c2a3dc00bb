import type { Box, Point2 } from '../../shared/problem.js';
import { boundsOf } from '../../shared/terrain/bounds.js';
import { tidy } from '../text/phrases.js';

export const METERS_PER_DEGREE: number = 111_320;

export function describeExtent({ x, y }: Box): string {
  return `x ${tidy(x[0])} to ${tidy(x[1])}, y ${tidy(y[0])} to ${tidy(y[1])}`;
}

export function fitsDegrees({ x, y }: Box): boolean {
  return x[0] >= -361 && x[1] <= 361 && y[0] >= -91 && y[1] <= 91;
}

export function middleOf({ x, y }: Box): Point2 {
  return [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
}

export function unionOf(boxes: Box[]): Box {
  return boundsOf(boxes.flatMap(({ x, y }) => [x[0], y[0], x[1], y[1]]));
}

/** Every refusal of a shape or a road for its place says this, by which the workbench knows it. */
export const OFF_TERRAIN: string = 'lies wholly off the terrain';
