import { passOf } from '../../shared/network/areas.js';
import type { Branch } from '../../shared/network/branch.js';
import { misfitsOf } from '../../shared/network/surround.js';
import type { Tree } from '../../shared/network/tree.js';

/** Less the last branches whose parents have come to pass all their destinations. */
export function withoutStubs(whole: Tree): Tree {
  const { site } = whole;
  let tree = whole;
  for (const { id } of whole.branches.toReversed()) {
    const branch = tree.get(id) as Branch;
    const parent = tree.parentOf(branch);
    if (!parent?.isBuilt || parent.isLocked || branch.isLocked || tree.childrenOf(branch).length > 0) continue;
    const { trace } = site.courseOf(parent);
    if (branch.serves.some((index) => passOf(site.network.destinations[index], trace).gap > 0)) continue;
    const serving = { ...parent, serves: [...parent.serves, ...branch.serves] };
    const trimmed = tree.with({ removed: [id], put: [serving] });
    if (trimmed.cost < tree.cost && misfitsOf(trimmed, serving).length === 0) tree = trimmed;
  }
  return tree;
}
