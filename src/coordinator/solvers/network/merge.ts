/** Takes what a task made of an earlier version of the network into the latest. */
import { type Branch, changed, type NetworkChange, parentsFirst } from '../../../shared/network/branch.js';
import { Tree } from '../../../shared/network/tree.js';

export function isEmpty({ removed, put }: NetworkChange): boolean {
  return removed.length + put.length === 0;
}

/** One after the other. */
export function combined(first: NetworkChange, second: NetworkChange): NetworkChange {
  return { removed: [...first.removed, ...second.removed], put: changed(first.put, second) };
}

export function servedBy(branches: readonly Branch[]): Set<number> {
  return new Set(branches.flatMap(({ serves }) => serves));
}

/**
 * Null unless the branches still make a tree that serves each destination once, and all that it did. Whether the roads
 * fit together is left open.
 */
export function merged(tree: Tree, change: NetworkChange): Tree | null {
  const branches = changed(tree.branches, tree.ownChange(change));
  const served = servedBy(branches);
  const isServedOnce = served.size === branches.reduce((sum, { serves }) => sum + serves.length, 0);
  const losesNone = tree.branches.every(({ serves }) => serves.every((index) => served.has(index)));
  return isServedOnce && losesNone && parentsFirst(branches) ? withoutDeadEnds(new Tree(tree.site, branches)) : null;
}

/** Less the branches that lead to no destination. */
export function withoutDeadEnds(tree: Tree): Tree {
  const isNeeded = ({ serves, isLocked }: Branch): boolean => isLocked || serves.length > 0;
  const dead = tree.branches.filter((branch) => !isNeeded(branch) && !tree.descendantsOf(branch).some(isNeeded));
  return dead.length > 0 ? tree.with({ removed: dead.map(({ id }) => id), put: [] }) : tree;
}
