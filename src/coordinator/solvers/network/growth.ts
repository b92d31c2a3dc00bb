/** What is yet to be done until every destination has a road, or has been given up. */
import type { Branch } from '../../../shared/network/branch.js';
import type { Tree } from '../../../shared/network/tree.js';
import { tuning } from '../../../shared/search/tuning.js';
import { TaskKind } from '../../../shared/tasks/kinds.js';
import { isShortfall, type RoadMiss } from '../../../shared/tasks/network.js';
import { servedBy } from './merge.js';
import { gapTo, isNeeded, type Order, orderOf } from './order.js';

export interface Growth {
  layoutsSent: number;
  /** The best of the layouts that have been told, while others are out. */
  layout: Branch[] | null;
  /** By the id of a branch that is laid out: how often it has been sent to be built. */
  builds: Record<number, number>;
  /** By the index of a destination: how often it has been sent to be connected, and what came nearest. */
  connections: Record<number, { count: number; miss: RoadMiss | null }>;
}

export function unservedIn({ site, branches }: Tree): number[] {
  const served = servedBy(branches);
  return [...site.network.destinations.keys()].filter((index) => !served.has(index) && !site.servedAlready.has(index));
}

/** Whether a task is building that branch, or mending what it was built into. */
function isOut(id: number, orders: Order[]): boolean {
  return orders.some(({ kind, subject, pending }) =>
    pending ? pending.change.put.some((own) => own.id === id) : kind === TaskKind.Build && subject === id,
  );
}

/** The one whose subtree is the dearest goes first, since most waits for it. */
function nextToBuild(tree: Tree, inFlight: Order[]): Branch | undefined {
  const ready = tree.branches.filter(
    (own) => !own.isBuilt && tree.parentOf(own)?.isBuilt !== false && !isOut(own.id, inFlight),
  );
  const weights = ready.map((branch) => tree.descendantsOf(branch).reduce((sum, { cost }) => sum + cost, branch.cost));
  return ready[weights.indexOf(Math.max(...weights))];
}

/** Null while it must wait for the tasks in flight, and undefined once nothing is left to do. */
export function nextGrowth(growth: Growth, tree: Tree, inFlight: Order[]): Order | null | undefined {
  const unserved = unservedIn(tree);
  if (unserved.length > 0 && growth.layoutsSent < tuning.layouts)
    return orderOf(TaskKind.LayOut, 0, growth.layoutsSent++);
  if (tree.branches.some(({ isBuilt }) => !isBuilt)) {
    const branch = nextToBuild(tree, inFlight);
    if (!branch) return null;
    growth.builds[branch.id] = (growth.builds[branch.id] ?? 0) + 1;
    return orderOf(TaskKind.Build, branch.id, growth.builds[branch.id] - 1);
  }
  // One at a time, or two would each build a road where one could serve both.
  if (inFlight.some(isNeeded)) return null;
  const [next] = unserved
    .map((index) => ({ index, ...(growth.connections[index] ?? { count: 0, miss: null }) }))
    .filter(({ count }) => count < tuning.buildAttempts)
    .map((one) => ({ ...one, gap: gapTo(tree, one.index) }))
    .sort((a, b) => a.count - b.count || a.gap - b.gap);
  if (!next) return undefined;
  growth.connections[next.index] = { count: next.count + 1, miss: next.miss };
  return orderOf(TaskKind.Connect, next.index, next.count);
}

export function noteMiss({ connections }: Growth, destination: number, miss: RoadMiss | null): void {
  const own = connections[destination];
  const misses = [own.miss ?? [], miss ?? []].flat();
  own.miss = misses.sort((a, b) => Number(isShortfall(a)) - Number(isShortfall(b)) || a.amount - b.amount)[0] ?? null;
}

/** The branches that have had all their tries and are not out, with those that hang from them. */
export function hopelessIn({ builds }: Growth, tree: Tree, inFlight: Order[]): number[] {
  return tree.branches
    .filter(({ id, isBuilt }) => !isBuilt && builds[id] >= tuning.buildAttempts && !isOut(id, inFlight))
    .flatMap((branch) => [branch, ...tree.descendantsOf(branch)].map(({ id }) => id));
}
