/** The finished roads that are worth working on for the least total cost: the best, and the best that differ from it. */

import { distinctRoads, shareApart } from '../../shared/corridors.js';
import { shortfallOf } from '../../shared/design.js';
import { tuning } from '../../shared/search/tuning.js';
import type { StepResult } from '../../shared/tasks/step.js';

/** Outlines are coarse, so the pool asks a little more of an alternative than the results do. */
const DISTINCT_MARGIN = 0.02;

export type Finished = Omit<StepResult, 'gain'>;

export interface Member extends Finished {
  /** How often it, or a road that it replaced, has been worked on. */
  visits: number;
}

export function totalOf({ earthworkCost, utilityCost }: Finished): number {
  return earthworkCost + utilityCost;
}

/** Feasible roads by total cost, and then the others by violation. */
export function byMerit(a: Finished, b: Finished): number {
  const shortfall = (road: Finished): number => shortfallOf(road.violation, !Number.isNaN(road.earthworkCost));
  return shortfall(a) - shortfall(b) || totalOf(a) - totalOf(b) || 0;
}

/** It works on a plain array, the best first, which can be saved. */
export class Pool {
  readonly members: Member[];
  private readonly separation: number;
  private distinct: Member[] | null = null;

  constructor(members: Member[], separation: number) {
    this.members = members;
    this.separation = separation;
  }

  /** The best feasible road of each distinct corridor. */
  alternatives(): Member[] {
    const feasible = this.members.filter(({ violation }) => violation === 0);
    this.distinct ??= distinctRoads(feasible, this.separation, DISTINCT_MARGIN);
    return this.distinct;
  }

  /** Takes a road, unless one like it is better. */
  offer({ road, outline, violation, earthworkCost, utilityCost }: Finished): void {
    const { members } = this;
    const member = { road, outline, violation, earthworkCost, utilityCost, visits: 0 };
    const alike = members.filter(
      (other) => shareApart(outline, other.outline, this.separation / 2) < tuning.unlikeShare,
    );
    if (alike.some((other) => byMerit(other, member) <= 0)) return;
    for (const other of alike) {
      member.visits = Math.max(member.visits, other.visits);
      members.splice(members.indexOf(other), 1);
    }
    members.push(member);
    members.sort(byMerit);
    this.distinct = null;
    if (members.length > tuning.poolSize) {
      const alternatives = this.alternatives();
      members.splice(
        members.findLastIndex((other) => !alternatives.includes(other)),
        1,
      );
    }
  }
}
