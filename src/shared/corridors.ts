/**
 * When two roads count as different corridors. An outline is x and y of points evenly spaced along a road.
 * That of a network has a point of NaN between its roads.
 */
import { clamp, norm } from './numbers.js';
import type { Problem } from './problem.js';

export const MAX_ALTERNATIVES: number = 5;
export const DISTINCT_SHARE: number = 1 / 3;

/** Roads are apart where they are further from each other than this. */
export function separationOf({ start, end }: Problem): number {
  return norm(end[0] - start[0], end[1] - start[1]) / 20;
}

/** NaN if the outline has a break. */
function longestSegmentOf(outline: Float64Array): number {
  let longest = 0;
  for (let at = 2; at < outline.length; at += 2)
    longest = Math.max(longest, norm(outline[at] - outline[at - 2], outline[at + 1] - outline[at - 1]));
  return longest;
}

/** Where a segment within reach of the place ends, or 0 if there is none. It looks from `first` on, and then before it. */
function segmentNear(
  outline: Float64Array,
  longest: number,
  x: number,
  y: number,
  reach: number,
  first: number,
): number {
  for (let left = outline.length - 2, at = first; left > 0; left -= 2, at = at + 2 < outline.length ? at + 2 : 2) {
    const fromX = x - outline[at - 2];
    const fromY = y - outline[at - 1];
    // So many segments from here cannot get within reach.
    const tooFar = Math.floor((Math.sqrt(fromX * fromX + fromY * fromY) - reach) / longest - 0.01);
    if (tooFar > 0) {
      const skipped = Math.min(2 * (tooFar - 1), outline.length - 2 - at);
      at += skipped;
      left -= skipped;
      continue;
    }
    const dx = outline[at] - outline[at - 2];
    const dy = outline[at + 1] - outline[at - 1];
    if (Math.abs(fromX) > reach + Math.abs(dx) || Math.abs(fromY) > reach + Math.abs(dy)) continue;
    const share = clamp((fromX * dx + fromY * dy) / (dx * dx + dy * dy) || 0, 0, 1);
    if (norm(fromX - share * dx, fromY - share * dy) <= reach) return at;
  }
  return 0;
}

/** The share of each road that lies further than `separation` from the other: the lesser of the two. */
export function shareApart(a: Float64Array, b: Float64Array, separation: number): number {
  const shareOf = (own: Float64Array, other: Float64Array): number => {
    const longest = longestSegmentOf(other);
    let [apart, breaks] = [0, 0];
    for (let at = 0, last = 2; at < own.length; at += 2) {
      if (Number.isNaN(own[at])) {
        breaks++;
        continue;
      }
      const near = segmentNear(other, longest, own[at], own[at + 1], separation, last);
      if (near > 0) last = near;
      else apart++;
    }
    return (2 * apart) / (own.length - 2 * breaks);
  };
  return Math.min(shareOf(a, b), shareOf(b, a));
}

/** Of roads in order of merit: each that is distinct from all those chosen before it. `margin` is a further share. */
export function distinctRoads<Road extends { outline: Float64Array }>(
  roads: Iterable<Road>,
  separation: number,
  margin: number = 0,
): Road[] {
  const chosen: Road[] = [];
  for (const road of roads) {
    if (chosen.every(({ outline }) => shareApart(road.outline, outline, separation) >= DISTINCT_SHARE + margin))
      chosen.push(road);
    if (chosen.length === MAX_ALTERNATIVES) break;
  }
  return chosen;
}
