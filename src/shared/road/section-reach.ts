import type { Section } from '../problem.js';

/** Meters from the centerline within which the typical section ends: for choosing terrain before there is a kernel. */
export function sectionReach({ width, fillSlope, ditchDepth = 0, ditchWidth = 0, maxReach }: Section): number {
  return width / 2 + ditchDepth * fillSlope + ditchWidth + maxReach;
}
