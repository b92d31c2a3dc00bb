/** The locked stretches of the user's own design, between places on the set-up map and stations on its drawings. */
import { range } from 'd3-array';
import { areOnePlace, drawnStation, placesOf } from '../../../shared/alignment/stationing.js';
import type { Lock, Point2 } from '../../../shared/problem.js';
import type { Check } from '../../workbench-api.js';
import { nearestOnLine } from '../nearest.js';
import { type Keys, listAt, withValueBeside } from './keys.js';
import { type PageDraft, withNotice, withValues } from './notices.js';

export const LOCKS: Keys = ['baseline', 'locks'];

/** A click this near an end, as a share of the road's length, means that end. */
const AT_END = 0.01;

/** `keys` lead on from the list of locks. */
export function withLockValue(draft: PageDraft, keys: Keys, value: unknown): PageDraft {
  return withValues(draft, [['baseline'], withValueBeside(draft.problem.baseline, 'path', ['locks', ...keys], value)]);
}

export function withLock(draft: PageDraft, lock: object): PageDraft {
  return withLockValue(draft, [listAt(draft.problem, LOCKS).length], lock);
}

/** Of the stretch between the two places of the design that are nearest to the clicks. */
export function withLockBetween(draft: PageDraft, clicks: Point2[], { baseline, baselineStations }: Check): PageDraft {
  if (!baseline || !baselineStations)
    return withNotice(draft, "The design's stations are not known. Open its LandXML file, and then lock a stretch.");
  const { meters, unit, scale, regions } = baselineStations;
  const length = meters[meters.length - 1];
  const ends = clicks
    .map((click) => nearestOnLine(baseline, click))
    .map(({ index, share }) => meters[index] + share * (meters[index + 1] - meters[index]))
    .sort((a, b) => a - b);
  const entries = (['from', 'to'] as const).flatMap((key, i) => {
    if (Math.abs(ends[i] - i * length) < AT_END * length) return [];
    const internal = ends[i] / scale;
    const station = Math.round(drawnStation(regions, internal) / unit);
    const isPlain = areOnePlace(placesOf(regions, station * unit, [0, length / scale]));
    const region =
      1 +
      Math.max(
        0,
        regions.findLastIndex((each) => each.internal <= internal),
      );
    return [[key, station], ...(isPlain ? [] : [[`${key}Region`, region]])];
  });
  return withLock(draft, Object.fromEntries(entries));
}

export function lineOfLock({ baseline = [], baselineStations }: Check, { from, to }: Lock): Point2[] {
  const meters = baselineStations?.meters ?? [];
  return range(1, meters.length)
    .filter((i) => meters[i] > from && meters[i - 1] < to && meters[i] > meters[i - 1])
    .flatMap((i) =>
      [Math.max(from, meters[i - 1]), Math.min(to, meters[i])].map((station) => {
        const share = (station - meters[i - 1]) / (meters[i] - meters[i - 1]);
        return baseline[i - 1].map((at, axis) => at + share * (baseline[i][axis] - at)) as Point2;
      }),
    );
}
