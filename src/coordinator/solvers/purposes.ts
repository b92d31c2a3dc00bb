/** What the tasks of the memetic search are for, and how the work is shared out between those purposes. */
import { clamp } from '../../shared/numbers.js';
import { tuning } from '../../shared/search/tuning.js';

const SHARES = {
  hop: (points) => tuning.hopShare + tuning.hopSharePerPoint * points,
  reroute: (points) => tuning.rerouteShare + tuning.rerouteSharePerPoint * points,
  restart: (points) => tuning.restartShare + tuning.restartSharePerPoint * points,
  explore: () => tuning.exploreShare,
  front: (points) => tuning.frontShare + tuning.frontSharePerPoint * points,
  finish: (points) => tuning.finishShare + tuning.finishSharePerPoint * points,
  alternative: () => tuning.alternativeShare,
  recombine: () => Number.POSITIVE_INFINITY,
} satisfies Record<string, (points: number) => number>;

export type Purpose = keyof typeof SHARES;
export type PerPurpose = Record<Purpose, number>;
const PURPOSES = Object.keys(SHARES) as Purpose[];
/** Those that only lower the least total cost, and so can be judged by how much. */
const COMPETING: Purpose[] = ['hop', 'reroute', 'restart'];

/** Of each purpose, with older tasks counting for less: its work, and what that saved the incumbent. */
export interface Returns {
  work: PerPurpose;
  gain: PerPurpose;
}

export function noneOfEach(): PerPurpose {
  return Object.fromEntries(PURPOSES.map((purpose) => [purpose, 0])) as PerPurpose;
}

/** `spent` is the work that each purpose has had, over its share. */
export function firstSpent(points: number): PerPurpose {
  const late = (tuning.headStart * points) / (SHARES.hop(points) || 1);
  return { ...noneOfEach(), reroute: late, restart: late, explore: late, alternative: late };
}

export function charge(spent: PerPurpose, purpose: Purpose, work: number, points: number): void {
  spent[purpose] += work / SHARES[purpose](points);
}

export function noteWork(returns: Returns, purpose: Purpose, work: number, points: number): void {
  const kept = Math.max(1 - work / (tuning.memoryPerPoint * (points + 1)), tuning.leastMemory);
  returns.work[purpose] = kept * returns.work[purpose] + work;
  returns.gain[purpose] *= kept;
}

/**
 * What a purpose's share is multiplied by, for a road of this total cost. Hops pay most on a rough road. New corridors
 * pay seldom and then much, so they are credited with a hope besides, and take over once hops save less than that.
 */
export function yieldOf({ work, gain }: Returns, purpose: Purpose, total: number): number {
  const hope = tuning.corridorHope * total || 0;
  const rateOf = (each: Purpose): number => (gain[each] / work[each] || 0) + (each === 'hop' ? 0 : hope);
  const mean = COMPETING.reduce((sum, each) => sum + rateOf(each), 0) / COMPETING.length;
  if (!COMPETING.includes(purpose) || work.hop === 0 || !(mean > 0)) return 1;
  return clamp(rateOf(purpose) / mean, 1 / tuning.adaptation, tuning.adaptation);
}

/** Of the purposes that have something to do, the one furthest behind. The others save nothing up. */
export function nextPurpose(spent: PerPurpose, isDue: Partial<Record<Purpose, boolean>>, points: number): Purpose {
  const next = PURPOSES.filter((purpose) => isDue[purpose] && SHARES[purpose](points) > 0).reduce((least, other) =>
    spent[other] < spent[least] ? other : least,
  );
  for (const other of PURPOSES) spent[other] = Math.max(spent[other], spent[next]);
  return next;
}
