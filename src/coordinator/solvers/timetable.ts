/**
 * Results must be told in an order that no clock decides, and a long task should not hold up the short ones behind it.
 * So they are told in the order in which they would end if each took the work expected of it.
 */
import { tuning } from '../../shared/search/tuning.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import type { Step } from '../../shared/tasks/step.js';

export interface Timetable<Entry> {
  /** When the last task told was due. */
  now: number;
  /** The tasks in flight, the first due first. */
  entries: (Entry & { due: number })[];
}

/** In the time of an evaluation, for a road with so many points. */
export function expectedWork({ kind, evaluations, finishes }: Step, points: number): number {
  const finishing = finishes ? 30 + 15 * points : 0;
  const ofCorridor = tuning.corridorWork + tuning.corridorWorkPerPoint * points;
  const besides =
    kind === TaskKind.Route ? ofCorridor : kind === TaskKind.Reroute ? tuning.rerouteWork : 10 + 0.3 * points;
  return evaluations + finishing + besides;
}

/** Gives the entry's place. */
export function enter<Entry>({ now, entries }: Timetable<Entry>, entry: Entry, work: number): number {
  const due = now + work;
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle].due <= due) low = middle + 1;
    else high = middle;
  }
  entries.splice(low, 0, { ...entry, due });
  return low;
}

export function takeFirst<Entry>(timetable: Timetable<Entry>): Entry {
  const [first] = timetable.entries.splice(0, 1);
  timetable.now = first.due;
  return first;
}
