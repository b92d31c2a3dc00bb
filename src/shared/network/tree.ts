/** A list of branches as a tree: what hangs from what, the loads, and what it all costs. */
import { type Bounds, overlap } from './bounds.js';
import { type Branch, changed, childrenByParent, EXISTING, type NetworkChange, parentsFirst } from './branch.js';
import type { NetworkSite } from './site.js';

export class Tree {
  readonly site: NetworkSite;
  /** Each after its parent. */
  readonly branches: readonly Branch[];
  private readonly byId: Map<number, Branch>;
  private readonly children: Map<number, Branch[]>;
  private readonly loads: Map<number, number> = new Map();

  constructor(site: NetworkSite, branches: readonly Branch[]) {
    const ordered = parentsFirst(branches);
    if (!ordered) throw new Error('These branches make no tree.');
    this.site = site;
    this.branches = ordered;
    this.byId = new Map(ordered.map((branch) => [branch.id, branch]));
    this.children = childrenByParent(ordered);
    for (const branch of ordered.toReversed()) {
      let load = branch.unseenLoad;
      for (const index of branch.serves) load += site.network.destinations[index].load;
      for (const child of this.childrenOf(branch)) load += this.loadOf(child);
      this.loads.set(branch.id, load);
    }
  }

  get(id: number): Branch | undefined {
    return this.byId.get(id);
  }

  with(change: NetworkChange): Tree {
    return new Tree(this.site, changed(this.branches, change));
  }

  replacing(branch: Branch): Tree {
    return this.with({ removed: [], put: [branch] });
  }

  parentOf({ parent }: Branch): Branch | undefined {
    return parent === EXISTING ? undefined : this.byId.get(parent);
  }

  childrenOf({ id }: Branch): readonly Branch[] {
    return this.children.get(id) ?? [];
  }

  /** The nearest first. */
  ancestorsOf(branch: Branch): Branch[] {
    const ancestors: Branch[] = [];
    for (let next = this.parentOf(branch); next; next = this.parentOf(next)) ancestors.push(next);
    return ancestors;
  }

  descendantsOf(branch: Branch): Branch[] {
    const descendants = [...this.childrenOf(branch)];
    for (let next = 0; next < descendants.length; next++) descendants.push(...this.childrenOf(descendants[next]));
    return descendants;
  }

  within(bounds: Bounds): Branch[] {
    return this.branches.filter((branch) => overlap(this.site.courseOf(branch).bounds, bounds));
  }

  /** All that leaves by its start. */
  loadOf({ id }: Branch): number {
    return this.loads.get(id) ?? 0;
  }

  /** What passes a station on its way there. */
  loadAt(branch: Branch, station: number): number {
    const passes = this.site.passesOf(branch);
    const { destinations } = this.site.network;
    const own = branch.serves.reduce((sum, index, i) => sum + (passes[i] > station ? destinations[index].load : 0), 0);
    const beyond = this.childrenOf(branch).filter((child) => this.junctionOf(child) > station);
    return beyond.reduce((sum, child) => sum + this.loadOf(child), own);
  }

  /** As `NetworkSite.junctionOf`. */
  junctionOf(branch: Branch): number {
    return this.site.junctionOf(branch, this.parentOf(branch));
  }

  /** Meters from its start. */
  toExitOf(branch: Branch): number {
    return [branch, ...this.ancestorsOf(branch)].reduce((sum, each) => sum + this.junctionOf(each), 0);
  }

  /** Whether its load calls for another class than it has. A locked one cannot help being too good. */
  isOfWrongClass(branch: Branch): boolean {
    const needed = this.site.classOf(this.loadOf(branch));
    return branch.isLocked ? needed > branch.roadClass : needed !== branch.roadClass;
  }

  /** With the haulage of the loads that it takes. */
  get cost(): number {
    const { site } = this;
    let cost = 0;
    for (const branch of this.branches) {
      cost += branch.cost;
      if (site.haulPrice === 0) continue;
      cost += site.haulPrice * this.loadOf(branch) * this.junctionOf(branch);
      for (const [i, station] of site.passesOf(branch).entries())
        cost += site.haulPrice * site.network.destinations[branch.serves[i]].load * station;
    }
    return cost;
  }

  /**
   * What a task needs to change the branches in these bounds: those, and as locked ones their children and their
   * ancestors. Where loads decide classes, the ancestors may have to change too.
   */
  neighborhood(bounds: Bounds): Branch[] {
    const near = this.within(bounds);
    const ancestors = near.flatMap((branch) => this.ancestorsOf(branch));
    const free = new Set(this.site.network.classes.length > 0 ? [...near, ...ancestors] : near);
    const seen = new Set([...free, ...ancestors, ...[...free].flatMap((branch) => this.childrenOf(branch))]);
    return this.branches.flatMap((branch) => {
      if (!seen.has(branch)) return [];
      if (free.has(branch)) return branch;
      const unseen = this.childrenOf(branch).filter((child) => !seen.has(child));
      const unseenLoad = unseen.reduce((sum, child) => sum + this.loadOf(child), branch.unseenLoad);
      return { ...branch, isLocked: true, unseenLoad };
    });
  }

  /** A change that was made to a `neighborhood`. A branch that was locked there may only have got another parent. */
  ownChange({ removed, put }: NetworkChange): NetworkChange {
    const restored = (branch: Branch): Branch => {
      const own = this.get(branch.id);
      return branch.isLocked && own ? { ...own, parent: branch.parent } : branch;
    };
    return { removed, put: put.map(restored) };
  }
}
