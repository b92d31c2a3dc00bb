/** The network that the user gives to go on from. */

import { InputError } from '../../../shared/errors.js';
import { withField } from '../../../shared/evaluate-designs.js';
import type { Branch } from '../../../shared/network/branch.js';
import type { NetworkModel } from '../../../shared/network/model.js';
import { LIMITS } from '../../../shared/road/tables.js';

/** Its roads that keep their limits, and hang from such. A locked road must be one. Each has its index for an id. */
export function givenBranches(model: NetworkModel): Branch[] {
  const { baseline } = model.site.network;
  if (!baseline) return [];
  const { roads } = withField('network.baseline', () => model.evaluate(baseline));
  const tree = model.treeOf(baseline);
  const locked = tree.branches.filter(({ id }) => baseline.locks.includes(roads[id].name));
  const held = new Set(locked.flatMap((branch) => [branch, ...tree.ancestorsOf(branch)]));
  for (const { id } of held) {
    const [broken] = roads[id].violations;
    if (broken)
      throw new InputError(
        `network.baseline: ${roads[id].name} is locked, or a locked road hangs from it, but at station ` +
          `${broken.station.toFixed(0)} m ${LIMITS[broken.limit].fault}. Mend it, or take the lock off.`,
      );
  }
  return tree.branches
    .filter((branch) => [branch, ...tree.ancestorsOf(branch)].every(({ id }) => roads[id].feasible))
    .map((branch) => ({ ...branch, cost: roads[branch.id].totalCost ?? 0, isLocked: held.has(branch) }));
}
