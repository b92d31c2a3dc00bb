/** How `bilevel` starts an annealing chain: where on the front it aims, from which plan, and how hot. */
import { clamp, norm } from '../../shared/numbers.js';
import type { Box } from '../../shared/problem.js';
import type { Random } from '../../shared/random.js';
import type { Aim } from '../../shared/search/aim.js';
import { TUNE } from '../../shared/search/moves.js';
import type { Found } from '../../shared/tasks/anneal.js';
import type { Archive } from './archive.js';

export interface Chain {
  plan: Float64Array;
  earthworkCost: number;
  /** Where on the front it aims: 0 at the shortest design and 1 at the cheapest; beyond them, at that end. */
  place: number;
  /** Its temperature falls from here, spell by spell. */
  firstTemperature: number;
  stride: number;
  spells: number;
  spellsDone: number;
}

export function planOf({ design, points }: Found): Float64Array {
  return design.slice(0, 3 * points);
}

function logCost({ earthworkCost }: Found): number {
  return Math.log(1 + Math.max(earthworkCost, 0));
}

function spanOf(members: Found[]): number {
  const [shortest, cheapest] = [members[0], members[members.length - 1]];
  return Math.max(cheapest.utilityCost - shortest.utilityCost, 0.01 * shortest.utilityCost, 1e-9);
}

/** The cheapest member no longer than a place. */
export function memberAt(archive: Archive<Found>, place: number): Found {
  const { members } = archive;
  return members[Math.max(archive.countUpTo(members[0].utilityCost + place * spanOf(members)) - 1, 0)];
}

export function aimAt(archive: Archive<Found>, place: number): Aim {
  const { members } = archive;
  if (members.length === 0) return { target: 0, slope: 0, curvature: 0 };
  const span = spanOf(members);
  const shortest = members[0].utilityCost;
  if (place >= 1) return { target: shortest + span, slope: (TUNE.endSlope ?? 0.02) / span, curvature: 0 };
  if (place <= 0) return { target: shortest, slope: (TUNE.shortSlope ?? 300) / span, curvature: 0 };
  const reach = Math.min(TUNE.reach ?? 0.1, place);
  const fall = logCost(memberAt(archive, place - reach)) - logCost(memberAt(archive, place + reach));
  const slope = (fall / (2 * reach) + 0.02) / span;
  return {
    target: shortest + place * span,
    slope: (TUNE.slope ?? 0.7) * slope,
    curvature: ((TUNE.curve ?? 1) * slope + (TUNE.curve0 ?? 0.5) / span) / (reach * span),
  };
}

export function drawPlace(random: Random): number {
  const draw = random.uniform();
  if (draw < (TUNE.pShort ?? 0.03)) return 0;
  if (draw > 1 - (TUNE.pCheap ?? 0.15)) return 1;
  // The front is steepest near its short end.
  const even = random.uniform();
  return random.uniform() < (TUNE.pSteep ?? 0.3) ? even * even * even : even;
}

function nearestPoint(plan: Float64Array, x: number, y: number): number {
  let nearest = 0;
  for (let at = 3; at < plan.length; at += 3)
    if (norm(plan[at] - x, plan[at + 1] - y) < norm(plan[nearest] - x, plan[nearest + 1] - y)) nearest = at;
  return nearest;
}

/** A plan with one stretch taken from another. With `keepsCount` the points pair up by number, else by position. */
export function splice(host: Float64Array, donor: Float64Array, keepsCount: boolean, random: Random): Float64Array {
  const points = host.length / 3;
  if (points === 0 || donor.length === 0) return host;
  const length = Math.ceil(random.scaleBetween(1, Math.max(0.7 * points, 1.5)));
  const first = random.below(points + length - 1) - length + 1;
  const [from, to] = [3 * Math.max(first, 0), 3 * Math.min(first + length, points)];
  const donorFrom = keepsCount || from === 0 ? from : nearestPoint(donor, host[from], host[from + 1]);
  const donorTo = keepsCount
    ? to
    : to === host.length
      ? donor.length
      : nearestPoint(donor, host[to - 3], host[to - 2]) + 3;
  if (donorTo <= donorFrom) return host;
  return Float64Array.from([...host.subarray(0, from), ...donor.subarray(donorFrom, donorTo), ...host.subarray(to)]);
}

/** A plan with a run of neighboring points thrown somewhere else in their boxes. */
export function scatter(plan: Float64Array, boxes: Box[], random: Random): Float64Array {
  const scattered = plan.slice();
  const length = 2 + random.below(TUNE.scatter ?? 5);
  const first = random.below(boxes.length + length - 1) - length + 1;
  let [u, v] = [random.uniform(), random.uniform()];
  for (let point = Math.max(first, 0); point < Math.min(first + length, boxes.length); point++) {
    const { x, y } = boxes[point];
    [u, v] = [clamp(u + 0.2 * random.bell(), 0, 1), clamp(v + 0.2 * random.bell(), 0, 1)];
    scattered.set([x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])], 3 * point);
  }
  return scattered;
}
