import { passOf } from './areas.js';
import type { Branch } from './branch.js';
import { misfitsOf } from './surround.js';
import type { Tree } from './tree.js';

/** The tree with a built branch taking on these destinations as it is; null unless it passes them as they ask. */
export function alsoServing(tree: Tree, branch: Branch, destinations: number[]): Tree | null {
  const { site } = tree;
  const { trace } = site.courseOf(branch);
  if (destinations.some((index) => passOf(site.network.destinations[index], trace).gap > 0)) return null;
  const loaded = { ...branch, serves: [...branch.serves, ...destinations] };
  const serving = { ...loaded, endsAt: site.endsAtOf(loaded) };
  const changed = tree.replacing(serving);
  const keepsClasses = [serving, ...changed.ancestorsOf(serving)].every((own) => !changed.isOfWrongClass(own));
  return keepsClasses && misfitsOf(changed, serving).length === 0 ? changed : null;
}
