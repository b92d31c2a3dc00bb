/** What the tasks of the memetic search are for, and how the work is shared out between those purposes. */

/** A purpose's share of the work: so much on any road, and so much more for each of its intersection points. */
const SHARES = {
  hop: { base: 4, perPoint: 1 },
  reroute: { base: 4, perPoint: 2 },
  explore: { base: 20, perPoint: 0 },
  front: { base: 28, perPoint: 2.5 },
  finish: { base: 2.1, perPoint: 0.15 },
  alternative: { base: 10, perPoint: 0 },
  recombine: { base: Number.POSITIVE_INFINITY, perPoint: 0 },
};

/** In evaluations for each intersection point. */
const HEAD_START = 60;

export type Purpose = keyof typeof SHARES;
export type PerPurpose = Record<Purpose, number>;
const PURPOSES = Object.keys(SHARES) as Purpose[];

export function noneOfEach(): PerPurpose {
  return Object.fromEntries(PURPOSES.map((purpose) => [purpose, 0])) as PerPurpose;
}

/** A new road gains most from hops, and no other can be compared with it before they are done. So the rest start late. */
export function firstSpent(points: number): PerPurpose {
  const spent = noneOfEach();
  charge(spent, 'hop', HEAD_START * points, points);
  const late = spent.hop;
  return { ...noneOfEach(), reroute: late, explore: late, alternative: late };
}

/** `spent` is the work that each purpose has had, over its share. */
export function charge(spent: PerPurpose, purpose: Purpose, work: number, points: number): void {
  spent[purpose] += work / (SHARES[purpose].base + SHARES[purpose].perPoint * points);
}

/** Of the purposes that have something to do, the one furthest behind. The others save nothing up. */
export function nextPurpose(spent: PerPurpose, isDue: Partial<Record<Purpose, boolean>>): Purpose {
  const next = PURPOSES.filter((purpose) => isDue[purpose]).reduce((least, other) =>
    spent[other] < spent[least] ? other : least,
  );
  for (const other of PURPOSES) spent[other] = Math.max(spent[other], spent[next]);
  return next;
}
