/** Which cases of a study choose the same corridor. */
import { DISTINCT_SHARE, shareApart } from '../../shared/corridors.js';
import { type Bounds, boundsOf, overlap, widened } from '../../shared/network/bounds.js';

/** Up to so many roads, every pair is compared. */
const MOST_EXACT = 64;
/** Share of the separation. Beyond that number, one road stands for those that are as close to it, point for point. */
const SAME_ROAD = 0.25;

export interface Outlined {
  outline: Float64Array;
  separation: number;
}

interface Member extends Outlined {
  bounds: Bounds;
  group: Member[];
  cases: number[];
}

function isSame(a: Outlined, { outline }: Outlined): boolean {
  const reach = SAME_ROAD * a.separation;
  return a.outline.length === outline.length && a.outline.every((value, i) => !(Math.abs(value - outline[i]) > reach));
}

function areAlike(a: Member, b: Member): boolean {
  const separation = Math.min(a.separation, b.separation);
  return (
    overlap(widened(a.bounds, separation), b.bounds) && shareApart(a.outline, b.outline, separation) < DISTINCT_SHARE
  );
}

/** Any two roads that are not distinct get one number. The corridor with the most cases is 0. */
export function corridorsOf(roads: readonly (Outlined | undefined)[]): (number | null)[] {
  const members: Member[] = [];
  for (const [index, road] of roads.entries()) {
    if (!road) continue;
    const same = roads.length > MOST_EXACT && members.find((member) => isSame(member, road));
    if (same) {
      same.cases.push(index);
      continue;
    }
    const { outline } = road;
    const points = Array.from({ length: outline.length / 2 }, (_, i) => [outline[2 * i], outline[2 * i + 1]]);
    const own: Member = {
      ...road,
      bounds: boundsOf(points.filter(([x]) => !Number.isNaN(x))),
      group: [],
      cases: [index],
    };
    own.group.push(own);
    for (const other of members) {
      if (other.group === own.group || !areAlike(own, other)) continue;
      const { group } = other;
      for (const member of own.group) {
        group.push(member);
        member.group = group;
      }
    }
    members.push(own);
  }
  const groups = [...new Set(members.map(({ group }) => group))].map((group) => group.flatMap(({ cases }) => cases));
  const corridors: (number | null)[] = roads.map(() => null);
  for (const [number, cases] of groups.sort((a, b) => b.length - a.length).entries())
    for (const index of cases) corridors[index] = number;
  return corridors;
}
