/** Changes of the tree that leave every road as it is. */

import type { Branch } from '../../shared/network/branch.js';
import { alsoServing } from '../../shared/network/serving.js';
import { misfitsNear } from '../../shared/network/surround.js';
import type { Tree } from '../../shared/network/tree.js';
import { LIMITS } from '../../shared/road/tables.js';

/** Less the last branches whose parents have come to pass all their destinations. */
function withoutStubs(whole: Tree): Tree {
  let tree = whole;
  for (const { id } of whole.branches.toReversed()) {
    const branch = tree.get(id) as Branch;
    const parent = tree.parentOf(branch);
    if (!parent?.isBuilt || parent.isLocked || branch.isLocked || tree.childrenOf(branch).length > 0) continue;
    const trimmed = alsoServing(tree.with({ removed: [id], put: [] }), parent, branch.serves);
    if (trimmed && trimmed.cost < tree.cost) tree = trimmed;
  }
  return tree;
}

/** A branch that has slid to its parent's very start leaves the road below instead, along which it can slide on. */
function rehungAtStarts(whole: Tree): Tree {
  let tree = whole;
  for (const { id } of whole.branches) {
    const branch = tree.get(id) as Branch;
    const parent = tree.parentOf(branch);
    if (!parent || !branch.isBuilt || branch.isLocked || tree.junctionOf(branch) > LIMITS.end.tolerance / 2) continue;
    const moved = { ...branch, parent: parent.parent };
    if (misfitsNear(tree.replacing(moved), [moved]).length === 0) tree = tree.replacing(moved);
  }
  return tree;
}

export function tidied(tree: Tree): Tree {
  return rehungAtStarts(withoutStubs(tree));
}
