/** The road that many tasks improve at once. Each began from some version of it, and its result is merged into the latest. */
import type { SearchRoad } from '../../shared/tasks/step.js';
import { applyChange, type Change, changeOf } from './change.js';

const HISTORY_LENGTH = 200;

export interface Version {
  road: SearchRoad;
  number: number;
}

export interface Incumbent {
  latest: Version;
  /** The last changes that led to it, the oldest first. */
  history: { change: Change; gain: number }[];
}

/** Starts again from another road. */
export function replaceRoad(incumbent: Incumbent, road: SearchRoad): void {
  incumbent.latest = { road, number: incumbent.latest.number + 1 };
  incumbent.history = [];
}

/** What the changes after a version have saved, as far back as they are known. */
export function gainSince({ latest, history }: Incumbent, number: number): number {
  let sum = 0;
  for (let index = Math.max(history.length - (latest.number - number), 0); index < history.length; index++)
    sum += history[index].gain;
  return sum;
}

/** A step of the method of multipliers. Every task sees the same surplus, so each moves its price only by a share. */
export function adjustSurplusPrice(incumbent: Incumbent, base: Version, found: SearchRoad, share: number): void {
  const { road, number } = incumbent.latest;
  const surplusPrice = road.surplusPrice + share * (found.surplusPrice - base.road.surplusPrice);
  incumbent.latest = { road: { ...road, surplusPrice }, number };
}

/** Applies the changes made since `base` to a rival of theirs. Null if those that clash with it saved as much as it. */
function rebase(
  { latest, history }: Incumbent,
  base: Version,
  rival: Float64Array,
  gain: number,
): { record: Float64Array; gain: number } | null {
  const first = history.length - (latest.number - base.number);
  if (first < 0) return null;
  const rebased = { record: rival, gain };
  for (let index = first; index < history.length && rebased.gain > 0; index++) {
    const record = applyChange(rebased.record, history[index].change);
    if (record) rebased.record = record;
    else rebased.gain -= history[index].gain;
  }
  return rebased.gain > 0 ? rebased : null;
}

/** Takes what a task made of `base`, unless the same stretch has gained more since. Gives what the road has gained by it, or 0. */
export function mergeResult(incumbent: Incumbent, base: Version, road: SearchRoad, gain: number): number {
  if (!(gain > 0)) return 0;
  const { latest, history } = incumbent;
  const record = applyChange(latest.road.record, changeOf(base.road.record, road.record));
  const merged = record ? { record, gain } : rebase(incumbent, base, road.record, gain);
  if (!merged) return 0;
  if (history.push({ change: changeOf(latest.road.record, merged.record), gain: merged.gain }) > HISTORY_LENGTH)
    history.shift();
  incumbent.latest = { road: { ...latest.road, record: merged.record.slice() }, number: latest.number + 1 };
  return merged.gain;
}
