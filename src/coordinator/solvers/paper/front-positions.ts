/** Where on the front an annealing chain of `bilevel` aims. */

import { bestOf } from '../../../shared/front-file.js';
import type { FittedDesign } from '../../../shared/paper/anneal-task.js';
import type { Random } from '../../../shared/random.js';
import type { Archive } from '../../../shared/search/archive.js';
import type { Costed } from '../../../shared/search/candidate.js';
import { EARTHWORK_ALONE, logCost, type Scalarization } from '../../../shared/search/scalarization.js';

// Slopes are in the logarithm of earthwork cost over the front's whole span.
const SLOPE_AT_SHORT_END = 300;
const LEAST_SLOPE = 0.02;
/** The share of the span on each side of a position over which the front's slope is measured. */
const REACH = 0.1;

/** The position of whichever member has the least total cost. */
export const AT_BEST: number = Number.NEGATIVE_INFINITY;

function spanOf(members: FittedDesign[]): number {
  const [shortest, cheapest] = [members[0], members[members.length - 1]];
  return Math.max(cheapest.utilityCost - shortest.utilityCost, 0.01 * shortest.utilityCost, 1e-9);
}

/** A position is 0 at the shortest design and 1 at the cheapest. Each end gets chains of its own. */
export function drawPosition(random: Random): number {
  const draw = random.uniform();
  if (draw < 0.08) return 0;
  if (draw > 0.85) return 1;
  // The front is steepest near its short end.
  const even = random.uniform();
  return random.uniform() < 0.35 ? even * even * even : even;
}

export function positionOf({ members }: Archive<FittedDesign>, { utilityCost }: FittedDesign): number {
  return (utilityCost - members[0].utilityCost) / spanOf(members);
}

/** The cheapest member no longer than a position. */
export function memberAt(archive: Archive<FittedDesign>, position: number): FittedDesign {
  const { members } = archive;
  if (position === AT_BEST) return members[bestOf(members)];
  return members[Math.max(archive.countUpTo(members[0].utilityCost + position * spanOf(members)) - 1, 0)];
}

/** A little flatter than the front before the position and steeper after it, so that a chain settles there. */
export function scalarizationAt(archive: Archive<FittedDesign>, position: number): Scalarization {
  const { members } = archive;
  if (members.length === 0) return EARTHWORK_ALONE;
  if (position === AT_BEST) {
    const { earthworkCost, utilityCost } = memberAt(archive, position);
    return { target: utilityCost, slope: 1 / (1 + earthworkCost), curvature: 0 };
  }
  const span = spanOf(members);
  const target = members[0].utilityCost + position * span;
  if (position === 0 || position === 1)
    return { target, slope: (position === 0 ? SLOPE_AT_SHORT_END : LEAST_SLOPE) / span, curvature: 0 };
  const reach = Math.min(REACH, position);
  const [before, after] = [position - reach, position + reach].map((near) =>
    logCost(memberAt(archive, near).earthworkCost),
  );
  const slope = (before - after) / (2 * reach) + LEAST_SLOPE;
  return { target, slope: (0.7 * slope) / span, curvature: (slope + 0.5) / (reach * span * span) };
}

/** What a chain minimizes, and the costs of the front's member that it must keep up with, if there is a front. */
export interface Target {
  scalarization: Scalarization;
  rival: Costed | null;
}

export function targetAt(archive: Archive<FittedDesign>, position: number): Target {
  const scalarization = scalarizationAt(archive, position);
  if (archive.members.length === 0) return { scalarization, rival: null };
  const { earthworkCost, utilityCost } = memberAt(archive, position);
  return { scalarization, rival: { earthworkCost, utilityCost } };
}
