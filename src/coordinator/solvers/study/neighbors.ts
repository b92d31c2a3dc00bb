/** How near the cases of a study are to each other, by what they set. */
import type { Random } from '../../../shared/random.js';
import { tuning } from '../../../shared/search/tuning.js';
import { type CaseDefinition, variedKeys } from '../../../shared/study-file.js';

const PRICE_KEY = /^(costs|traffic|carbon)\b|cost|haulage/i;

/** Where each case lies along one key. */
interface Axis {
  weight: number;
  /** Numbers lie from 0 to 1 by their rank. Any other value, and none, has a negative place of its own. */
  places: Float64Array;
}

function axisOf(key: string, cases: CaseDefinition[]): Axis {
  const values = cases.map(({ set }) => set[key]);
  const numbers = [...new Set(values.filter((value) => typeof value === 'number'))].sort((a, b) => a - b);
  const known = new Map<unknown, number>(numbers.map((value, rank) => [value, rank / Math.max(numbers.length - 1, 1)]));
  const placeOf = (value: unknown): number => {
    const name = typeof value === 'number' ? value : JSON.stringify(value);
    if (!known.has(name)) known.set(name, -1 - known.size);
    return known.get(name) as number;
  };
  return { weight: PRICE_KEY.test(key) ? 1 : tuning.limitWeight, places: Float64Array.from(values, placeOf) };
}

export class Neighbors {
  /** Each has the cases that may take each other's roads. */
  readonly groups: number[][];
  private readonly groupOf: number[][];
  private readonly axes: Axis[];

  /** Cases with the same label are in one group. */
  constructor(cases: CaseDefinition[], labelOf: (index: number) => string) {
    const groups = new Map<string, number[]>();
    this.groupOf = cases.map((_, index) => {
      const label = labelOf(index);
      const group = groups.get(label) ?? [];
      if (group.push(index) === 1) groups.set(label, group);
      return group;
    });
    this.groups = [...groups.values()];
    this.axes = variedKeys(cases)
      .sort()
      .map((key) => axisOf(key, cases));
  }

  groupWith(index: number): number[] {
    return this.groupOf[index];
  }

  /** Among the others, the nearest first. */
  nearest(index: number, others: readonly number[], count: number): number[] {
    const found: { other: number; distance: number }[] = [];
    for (const other of others) {
      const distance = this.distance(index, other);
      if (other === index || distance >= (found[count - 1]?.distance ?? Number.POSITIVE_INFINITY)) continue;
      found.splice(found.findLastIndex((known) => known.distance <= distance) + 1, 0, { other, distance });
      found.length = Math.min(found.length, count);
    }
    return found.map(({ other }) => other);
  }

  drawn(index: number, count: number, random: Random): number[] {
    const group = this.groupOf[index];
    return Array.from({ length: count }, () => group[random.below(group.length)]).filter((other) => other !== index);
  }

  /** From the one in the middle of the list on, each is the farthest from those before it. */
  spread(group: readonly number[], count: number): number[] {
    const chosen = [group[group.length >> 1]];
    const gaps = group.map(() => Number.POSITIVE_INFINITY);
    while (chosen.length < Math.min(count, group.length)) {
      const last = chosen[chosen.length - 1];
      for (const [i, other] of group.entries())
        gaps[i] = other === last ? -1 : Math.min(gaps[i], this.distance(last, other));
      chosen.push(group[gaps.reduce((widest, gap, i) => (gap > gaps[widest] ? i : widest), 0)]);
    }
    return chosen;
  }

  private distance(a: number, b: number): number {
    let sum = 0;
    for (const { weight, places } of this.axes) {
      const apart = places[a] < 0 || places[b] < 0 ? Number(places[a] !== places[b]) / 2 : places[a] - places[b];
      sum += weight * apart * apart;
    }
    return sum;
  }
}
