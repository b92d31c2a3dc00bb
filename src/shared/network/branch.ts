/** A road of a network as the search holds it, and what a task does to a list of them. */

/** The parent of a branch that leaves an existing road. */
export const EXISTING: number = -1;
/** The `endsAt` of a branch that ends in the open. */
export const NOWHERE: number = -1;

/** It is never changed, only replaced, so what follows from one can be kept by its identity. */
export interface Branch {
  id: number;
  parent: number;
  /** The indices of the destinations whose loads it takes. */
  serves: number[];
  /** The one of those that it ends in. */
  endsAt: number;
  /** Whether it has been designed. Until then it is only laid out on the grid. */
  isBuilt: boolean;
  /** A design's record; or x, y and z of each vertex of its line. */
  shape: Float64Array;
  /** 0 for the problem's own standard, and from 1 on for its classes. */
  roadClass: number;
  /** Without haulage. An estimate until it is built. */
  cost: number;
  /** Once it is built: the share of that in each of some equal parts of its length. */
  costShares: number[];
  surplusPrice: number;
  /** By the user; or in a task, because it lies too far off. */
  isLocked: boolean;
  /** In a task: the load of the branches from it that the task has not been given. */
  unseenLoad: number;
}

export interface NetworkChange {
  removed: number[];
  /** New branches, and those that replace one with their id. */
  put: Branch[];
}

export function changed(branches: readonly Branch[], { removed, put }: NetworkChange): Branch[] {
  const gone = new Set([...removed, ...put.map(({ id }) => id)]);
  return [...branches.filter(({ id }) => !gone.has(id)), ...put].sort((a, b) => a.id - b.id);
}

export function changeBetween(before: readonly Branch[], after: readonly Branch[]): NetworkChange {
  const [old, ids] = [new Set(before), new Set(after.map(({ id }) => id))];
  return { removed: before.flatMap(({ id }) => (ids.has(id) ? [] : id)), put: after.filter((one) => !old.has(one)) };
}

/** The same branches, each after its parent; null if a parent is missing, or some hang from each other. */
export function parentsFirst(branches: readonly Branch[]): Branch[] | null {
  const children = childrenByParent(branches);
  const ordered = [...(children.get(EXISTING) ?? [])];
  for (let next = 0; next < ordered.length && ordered.length <= branches.length; next++)
    ordered.push(...(children.get(ordered[next].id) ?? []));
  return ordered.length === branches.length ? ordered : null;
}

export function childrenByParent(branches: readonly Branch[]): Map<number, Branch[]> {
  const children = new Map<number, Branch[]>();
  for (const branch of branches) children.get(branch.parent)?.push(branch) ?? children.set(branch.parent, [branch]);
  return children;
}
