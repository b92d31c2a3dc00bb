/** The moves of the search for a network. Each gives a better tree, or null. */
import type { Branch } from '../../shared/network/branch.js';
import type { Tree } from '../../shared/network/tree.js';
import { clamp } from '../../shared/numbers.js';
import { Random } from '../../shared/random.js';
import { pointAt } from '../../shared/road/traces.js';
import { tuning } from '../../shared/search/tuning.js';
import { TaskKind } from '../../shared/tasks/kinds.js';
import type { NetworkTask, RoadMiss } from '../../shared/tasks/network.js';
import { Builder, type Stretch } from './builder.js';
import type { LinkGrid } from './link-grid.js';
import { Planner, type Proposal } from './planner.js';
import { withoutStubs } from './stubs.js';

/** Whether some destination is served by another road, or some road hangs from another. */
function isRegrouped(before: Tree, after: Tree): boolean {
  return after.branches.some(({ id, parent, serves }) => {
    const old = before.get(id);
    return old?.parent !== parent || old.serves.length !== serves.length;
  });
}

export class Move {
  private readonly task: NetworkTask;
  private readonly tree: Tree;
  private readonly grid: LinkGrid;
  private readonly random: Random;
  private readonly planner: Planner;
  private readonly builder: Builder;

  constructor(task: NetworkTask, tree: Tree, grid: LinkGrid) {
    const isNeeded = task.kind === TaskKind.Build || task.kind === TaskKind.Connect;
    this.task = task;
    this.tree = tree;
    this.grid = grid;
    this.random = new Random(task.seed);
    this.planner = new Planner(grid, this.random, task.firstId);
    this.builder = new Builder(grid, this.random, isNeeded ? 3 + task.attempt : 1);
  }

  /** In evaluations. */
  get work(): number {
    return Math.ceil(this.planner.work + this.builder.designer.work);
  }

  get miss(): RoadMiss | null {
    return this.builder.miss;
  }

  make(): Tree | null {
    const { task, tree, builder } = this;
    if (task.kind === TaskKind.LayOut) return this.planner.layOut(tree, task.attempt > 0);
    if (task.kind === TaskKind.Connect) return this.connect();
    if (task.kind === TaskKind.Mend)
      return builder.settle(
        tree,
        tree.branches.flatMap(({ id, isLocked }) => (isLocked ? [] : id)),
      );
    const branch = tree.get(task.subject);
    if (!branch) throw new Error(`Malformed task: it has no branch ${task.subject}.`);
    if (task.kind === TaskKind.Build) return builder.build(tree, new Map([[branch.id, null]]));
    const moved = this.improve(branch);
    const trimmed = withoutStubs(moved ?? tree);
    return trimmed.cost < tree.cost ? trimmed : null;
  }

  private improve(branch: Branch): Tree | null {
    const { kind, donor } = this.task;
    if (kind === TaskKind.Rehang) return this.rehang(branch);
    return donor ? this.cross(branch, donor) : this.refine(branch, kind === TaskKind.Realign);
  }

  private connect(): Tree | null {
    const { subject, attempt } = this.task;
    const proposal = this.planner.connect(this.tree, subject, attempt, attempt > 0 ? 2 * tuning.linkNoise : 0);
    return proposal && this.builder.build(proposal.tree, proposal.pieces);
  }

  private refine(branch: Branch, reroutes: boolean): Tree | null {
    const { random, task } = this;
    const { length } = this.tree.site.courseOf(branch);
    const points = reroutes ? random.scaleBetween(tuning.refinePoints, tuning.realignPoints) : tuning.refinePoints;
    // The designer frees two more curves to either side.
    const reach = (0.5 * length * (points - 4)) / Math.max(branch.shape[0], 1);
    const middle = clamp(task.station, Math.min(reach, length / 2), Math.max(length - reach, length / 2));
    return this.builder.refine(this.tree, branch, {
      from: middle - reach,
      to: middle + reach,
      sweeps: reroutes ? 0 : 1,
      hops: task.evaluations,
      reroutes,
      strictness: 1,
      isLoose: random.uniform() < tuning.looseShare,
    });
  }

  private cross(branch: Branch, donor: Float64Array): Tree | null {
    const whole = { from: 0, to: this.tree.site.courseOf(branch).length };
    return this.builder.refine(this.tree, branch, {
      ...whole,
      sweeps: 0,
      hops: 0,
      reroutes: false,
      donor,
      strictness: 1,
      isLoose: true,
    });
  }

  private rehang(branch: Branch): Tree | null {
    const { tree, builder } = this;
    const proposal = this.bestProposal(pointAt(tree.site.courseOf(branch).trace, this.task.station));
    const built = proposal && builder.build(proposal.tree, proposal.pieces);
    if (!built) return null;
    // A new way is rough, and the old one has been refined. What is dearer than level road may yet be saved.
    let best = built;
    const excessOf = (own: Branch, { from, to }: Stretch): number =>
      tree.site.costUpTo(own, to) -
      tree.site.costUpTo(own, from) -
      this.grid.terms[own.roadClass].levelCost * (to - from);
    const excess = [...builder.stretches].reduce(
      (sum, [id, stretch]) => sum + Math.max(excessOf(built.get(id) as Branch, stretch), 0),
      0,
    );
    let hope = tuning.polishWithin * proposal.newCost + tuning.polishExcess * excess;
    for (let round = 0; round < tuning.polishRounds; round++) {
      const before = best.cost;
      if (before < tree.cost || before - hope > tree.cost) break;
      for (const [id, stretch] of [...builder.stretches]) {
        const own = best.get(id) as Branch;
        const reroutes =
          round === 0 &&
          excessOf(own, stretch) >
            tuning.realignAbove * this.grid.terms[own.roadClass].levelCost * (stretch.to - stretch.from);
        const refined = builder.refine(best, own, {
          ...stretch,
          sweeps: 1,
          hops: tuning.refineHops,
          reroutes,
          strictness: 1,
          isLoose: true,
        });
        if (refined && refined.cost < best.cost) best = refined;
      }
      hope = Math.max(tuning.catchingUp * (before - best.cost), hope / 3);
    }
    return best;
  }

  /** Of several cuts about a place, the one whose estimate promises most; null if none is worth building. */
  private bestProposal(place: number[]): Proposal | null {
    const { tree, random, planner } = this;
    const graph = planner.graphOf(tree);
    const { size, spacing } = this.grid;
    const [{ featureLength, levelCost }] = this.grid.terms;
    let [best, most]: [Proposal | null, number] = [null, -tuning.rehangHope];
    for (let cut = 0; cut < tuning.rehangCuts; cut++) {
      const isShort = random.uniform() < tuning.shortCutShare;
      const near = place.map((value) => value + (isShort ? size : 0.3 * spacing) * random.bell());
      const edges = isShort
        ? graph.cutWithin(near, featureLength * random.scaleBetween(1, tuning.longestShortCut))
        : graph.cutNear(near, 1 + random.below(tuning.mostGroups - 1), random);
      const proposal = planner.rehang(graph, edges, {
        noise: tuning.linkNoise * random.uniform(),
        avoidsOldWay: !isShort && random.uniform() < 0.5,
        breadth: 1,
        turnFactor: random.scaleBetween(1, tuning.mostTurnFactor),
      });
      if (!proposal) continue;
      const promise = (tree.cost - proposal.tree.cost) / (proposal.newCost + levelCost * size);
      const isWorthTrying =
        proposal.novelty > tuning.leastNovelty || promise > tuning.poorBuildShare || isRegrouped(tree, proposal.tree);
      // The further a way is from level road, the rougher its estimate.
      const hoped = promise + tuning.roughHope * proposal.roughness * random.uniform();
      if (isWorthTrying && hoped > most) [best, most] = [proposal, hoped];
    }
    return best;
  }
}
