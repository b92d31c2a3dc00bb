/** Via points that no road can pass, or not in their order. */
import { clamp } from '../../shared/numbers.js';
import { distanceBetween, type Evidence, lengthBetween, type Remedy, type Suspect, stopsOf } from './suspect.js';

const MOST_SINGLED_OUT = 3;
/** Another order that shortens the way through the points to this share of it was likely meant. */
const SHORTER_ORDER = 0.75;
/** Multiples of a point's `within`. */
const WIDENINGS = [2, 5];

function lengthThrough(stops: number[][]): number {
  return stops.slice(1).reduce((sum, stop, i) => sum + distanceBetween(stops[i], stop), 0);
}

/** The nearest point next, from the start on. */
function orderSuspects({ road, written }: Evidence): Suspect[] {
  const stops = stopsOf(road);
  const left = road.problem.via.map((_, i) => i + 1);
  const order = [0];
  while (left.length > 0) {
    const distances = left.map((stop) => distanceBetween(stops[stop], stops[order[order.length - 1]]));
    order.push(...left.splice(distances.indexOf(Math.min(...distances)), 1));
  }
  if (lengthThrough([...order, stops.length - 1].map((stop) => stops[stop])) > SHORTER_ORDER * lengthThrough(stops))
    return [];
  const value = order.slice(1).map((stop) => (written.via as unknown[])[stop - 1]);
  const finding = 'The via points are not in their order along the road.';
  return [{ weight: 9, remedies: [{ changes: [{ path: ['via'], value }], finding }], first: 0 }];
}

/** By the detour and the climb that each forces, and by the faults that are nearer to it than to any other stop. */
function weightsOf({ road, faults }: Evidence): number[] {
  const { problem } = road;
  const stops = stopsOf(road);
  const blame = stops.map(() => 0);
  for (const { at, limit, share } of faults) {
    const distances = stops.map((stop, i) =>
      limit === 'via' && (i === 0 || i === stops.length - 1) ? Number.POSITIVE_INFINITY : distanceBetween(stop, at),
    );
    blame[distances.indexOf(Math.min(...distances))] += share * (limit === 'via' ? 2 : 1);
  }
  return problem.via.map((_, i) => {
    const [before, point, after] = stops.slice(i);
    const direct = lengthBetween(problem, before, after);
    const detour = lengthBetween(problem, before, point) + lengthBetween(problem, point, after) - direct;
    const oddness = Number.isNaN(point[2]) ? 2 : clamp(detour / (direct + problem.limits.minRadius), 0, 2);
    return 1 + 3 * oddness + 3 * Math.min(blame[i + 1], 1);
  });
}

/** The last first, so that each index still holds. */
function removalOf(indices: number[]): Remedy {
  const sorted = indices.toSorted((a, b) => a - b);
  const names = sorted.length > 4 ? `${sorted.length} of the via points` : sorted.map((i) => `via[${i}]`).join(', ');
  return {
    changes: sorted.toReversed().map((i) => ({ path: ['via', i], value: null })),
    finding: `No road was found that passes ${names}.`,
  };
}

export function viaSuspects(evidence: Evidence): Suspect[] {
  const { via } = evidence.road.problem;
  if (via.length === 0) return [];
  const weights = weightsOf(evidence);
  const ranked = via.map((_, i) => i).sort((a, b) => weights[b] - weights[a]);
  const singles = ranked.slice(0, MOST_SINGLED_OUT).map((i, rank): Suspect => {
    const removal = removalOf([i]);
    const widenings = WIDENINGS.map((factor) => ({
      ...removal,
      changes: [{ path: ['via', i, 'within'], value: Math.ceil(factor * Math.max(via[i].within, 5)) }],
      now: via[i].within,
    }));
    // The neighbors of a stray point look odd because of it.
    return { weight: weights[i] / (1 + rank / 2), remedies: [...widenings, removal], first: widenings.length };
  });
  const groups: Remedy[] = [];
  for (let count = 2; count < 2 * via.length; count *= 2) groups.push(removalOf(ranked.slice(0, count)));
  return [...orderSuspects(evidence), ...singles, { weight: 2, remedies: groups, first: groups.length - 1 }];
}
