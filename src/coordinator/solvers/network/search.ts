/**
 * The search for a network. It lays out a tree on a grid, builds its branches from the existing roads outward, and then
 * has many tasks at once refine branches and rehang parts of the tree. Only a change that lowers the true cost is kept.
 */
import { centerOf, cornersOf } from '../../../shared/network/areas.js';
import { type Bounds, boundsOf, widened } from '../../../shared/network/bounds.js';
import type { Branch, NetworkChange } from '../../../shared/network/branch.js';
import type { NetworkModel } from '../../../shared/network/model.js';
import { misfitsNear, ROOM_SIGHT } from '../../../shared/network/surround.js';
import { Tree } from '../../../shared/network/tree.js';
import type { EvaluatedNetwork } from '../../../shared/network-file.js';
import type { Point2 } from '../../../shared/problem.js';
import { Random } from '../../../shared/random.js';
import { nearestOn, pointAt } from '../../../shared/road/traces.js';
import { tuning } from '../../../shared/search/tuning.js';
import { TaskKind } from '../../../shared/tasks/kinds.js';
import {
  type NetworkResult,
  type NetworkTask,
  type RoadMiss,
  readNetworkResult,
  writeNetworkTask,
} from '../../../shared/tasks/network.js';
import { evaluationsIn, RecordWriter } from '../../../shared/tasks/records.js';
import type { Search, SolverSettings } from '../solver.js';
import { drawPlace, firstMoveRecords, type MoveRecord, nextMove, noteMove } from './choice.js';
import { givenBranches } from './given.js';
import { combined, isEmpty, merged, servedBy, withoutDeadEnds } from './merge.js';
import { resultOf } from './result.js';

/** No task makes more branches than this, so ids never clash. */
const IDS_PER_TASK = 100_000;
const MAX_HISTORY = 400;
/** Share of the cost. A smaller gain is not worth a task that mends what it clashes with. */
const WORTH_MENDING = 2e-4;

/** A task that is to be sent, or is in flight. */
interface Order extends Pick<NetworkTask, 'kind' | 'subject' | 'station' | 'attempt'> {
  /** Of a task that mends: the change that left misfits, and whether it is kept even if it costs more. */
  pending?: { change: NetworkChange; isNeeded: boolean };
}

interface State {
  random: Int32Array;
  evaluations: number;
  tasksSent: number;
  branches: Branch[];
  /** The layouts yet to be asked for, and the best so far. */
  layoutsLeft: number;
  layout: Branch[] | null;
  inFlight: Order[];
  waiting: Order[];
  /** By the index of a destination that has no road: how often it has been tried, and what came nearest. */
  failures: [destination: number, { count: number; miss: RoadMiss | null }][];
  /** By the id of a branch: the tasks that have refined it since it was built. */
  visits: [id: number, count: number][];
  moves: MoveRecord[];
  history: [evaluations: number, totalCost: number][];
}

export class NetworkSearch implements Search {
  /** The tasks in flight. */
  readonly width: number;
  private readonly model: NetworkModel;
  private readonly budget: number;
  private readonly state: State;
  private readonly random: Random;
  private readonly failures: Map<number, State['failures'][number][1]>;
  private readonly visits: Map<number, number>;
  private readonly tasks: RecordWriter = new RecordWriter();
  private tree: Tree;

  constructor(model: NetworkModel, settings: SolverSettings, saved?: unknown) {
    const { site } = model;
    const count = site.network.destinations.length - site.servedAlready.size;
    const branches = saved ? [] : withoutDeadEnds(new Tree(site, givenBranches(model))).branches;
    this.model = model;
    this.width = settings.islands ?? Math.max(Math.ceil(count / tuning.destinationsPerTask), tuning.leastNetworkWidth);
    this.budget = settings.evaluations ?? tuning.budgetPerDestination * (count + 1);
    this.state = (saved as State | undefined) ?? {
      random: new Random(settings.seed).state,
      evaluations: 0,
      tasksSent: 0,
      branches: [...branches],
      // A given network is added to a destination at a time.
      layoutsLeft: count > 0 && branches.length === 0 ? tuning.layouts : 0,
      layout: null,
      inFlight: [],
      waiting: [],
      failures: [],
      visits: [],
      moves: firstMoveRecords(),
      history: [],
    };
    this.random = new Random(this.state.random);
    this.failures = new Map(this.state.failures);
    this.visits = new Map(this.state.visits);
    this.tree = new Tree(site, this.state.branches);
    if (!saved) this.adopt(this.tree);
  }

  get evaluations(): number {
    return this.state.evaluations;
  }

  get history(): State['history'] {
    return this.state.history;
  }

  get progress(): { reached: number; destinations: number; roads: number; totalCost: number } {
    const { site } = this.model;
    const built = new Tree(
      site,
      this.tree.branches.filter(({ isBuilt }) => isBuilt),
    );
    const { destinations } = site.network;
    let totalCost = built.cost;
    for (const [index, toExit] of site.servedAlready) totalCost += site.haulPrice * destinations[index].load * toExit;
    const reached = servedBy(built.branches).size + site.servedAlready.size;
    return { reached, destinations: destinations.length, roads: built.branches.length, totalCost };
  }

  result(): EvaluatedNetwork {
    return resultOf(this.model, this.tree, new Map([...this.failures].map(([index, { miss }]) => [index, miss])));
  }

  planned(): Point2[][] {
    return this.tree.branches
      .filter(({ isBuilt }) => !isBuilt)
      .map(({ shape }) => Array.from({ length: shape.length / 3 }, (_, i) => [shape[3 * i], shape[3 * i + 1]]));
  }

  save(): unknown {
    return { ...this.state, branches: this.tree.branches, failures: [...this.failures], visits: [...this.visits] };
  }

  ask(): Float64Array | null {
    const { state } = this;
    while (state.inFlight.length < this.width) {
      const order = state.waiting.shift() ?? this.nextOrder();
      if (!order) return null;
      const branches = this.branchesFor(order);
      if (!branches) continue;
      state.inFlight.push(order);
      const numbers = {
        evaluations: tuning.refineHops,
        seed: this.random.seed(),
        firstId: ++state.tasksSent * IDS_PER_TASK,
      };
      writeNetworkTask(this.tasks, { ...order, ...numbers, branches });
      return this.tasks.take();
    }
    return null;
  }

  tell(results: Float64Array): void {
    const { state } = this;
    const order = state.inFlight.shift() as Order;
    const result = readNetworkResult(results, 0, this.model.site.network) as NetworkResult;
    const isNeeded = order.pending?.isNeeded ?? (order.kind === TaskKind.Build || order.kind === TaskKind.Connect);
    if (!isNeeded && order.kind !== TaskKind.LayOut) state.evaluations += evaluationsIn(results);
    if (order.kind === TaskKind.LayOut) this.tellLayout(result.change.put);
    else if (!isEmpty(result.change)) this.offer(order, result, isNeeded);
    else if (order.kind === TaskKind.Connect) this.noteFailure(order.subject, result.miss);
    else if (order.kind === TaskKind.Build) this.tellFailedBuild(order, result.miss);
    noteMove(
      state.moves,
      order.kind,
      evaluationsIn(results),
      result.gain,
      tuning.moveMemory * this.model.site.network.destinations.length,
    );
  }

  private get isBuilding(): boolean {
    return this.tree.branches.some(({ isBuilt }) => !isBuilt);
  }

  private isInFlight(kind: TaskKind, subject?: number): boolean {
    return this.state.inFlight.some((order) => order.kind === kind && (subject ?? order.subject) === order.subject);
  }

  private nextOrder(): Order | null {
    const { state, tree } = this;
    const order = (kind: Order['kind'], subject: number, attempt: number = 0, station: number = 0): Order => ({
      kind,
      subject,
      station,
      attempt,
    });
    if (state.layoutsLeft > 0) return order(TaskKind.LayOut, 0, tuning.layouts - state.layoutsLeft--);
    if (this.isInFlight(TaskKind.LayOut)) return null;
    if (this.isBuilding) {
      const isMending = ({ id }: Branch): boolean =>
        state.inFlight.some(({ pending }) => pending?.change.put.some((own) => own.id === id));
      const isReady = (branch: Branch): boolean =>
        !branch.isBuilt &&
        tree.parentOf(branch)?.isBuilt !== false &&
        !this.isInFlight(TaskKind.Build, branch.id) &&
        !isMending(branch);
      const next = tree.branches.find(isReady);
      return next ? order(TaskKind.Build, next.id, this.visits.get(next.id) ?? 0) : null;
    }
    const unserved = this.nextToConnect();
    if (unserved !== undefined) return order(TaskKind.Connect, unserved, this.failures.get(unserved)?.count ?? 0);
    const free = tree.branches.filter(({ isLocked }) => !isLocked);
    if (free.length === 0 || state.evaluations + state.inFlight.length * tuning.refineHops >= this.budget) return null;

    const kind = nextMove(state.moves);
    const busy = kind === TaskKind.Rehang ? [] : state.inFlight.filter((own) => own.kind !== TaskKind.Rehang);
    const { branch, station } = drawPlace(tree.site, free, busy, kind === TaskKind.Rehang, this.random);
    return order(kind, branch.id, 0, station);
  }

  /** The destination without a road that is nearest to one, and has tries left. */
  private nextToConnect(): number | undefined {
    const { site } = this.model;
    const served = servedBy(this.tree.branches);
    const isMending = this.state.inFlight.some(({ pending }) => pending?.isNeeded);
    if (served.size + site.servedAlready.size === site.network.destinations.length || isMending) return undefined;
    // Two at once would each build a road where one could serve both.
    if (this.isInFlight(TaskKind.Connect)) return undefined;
    const waiting = [...site.network.destinations.keys()]
      .filter((index) => !served.has(index) && !site.servedAlready.has(index))
      .map((index) => ({ index, tries: this.failures.get(index)?.count ?? 0 }))
      .filter(({ tries }) => tries < tuning.buildAttempts)
      .map((one) => ({ ...one, gap: this.gapTo(one.index) }));
    return waiting.sort((a, b) => a.tries - b.tries || a.gap - b.gap)[0]?.index;
  }

  private gapTo(index: number): number {
    const { site } = this.model;
    const center = centerOf(site.network.destinations[index]);
    const gaps = this.tree.branches.map((branch) => nearestOn(site.courseOf(branch).trace, center).distance);
    return Math.min(site.existing.nearest(center)?.distance ?? 0, ...gaps);
  }

  /** Null if what it was to work on is gone. */
  private branchesFor({ kind, subject, station, attempt, pending }: Order): readonly Branch[] | null {
    const { site } = this.model;
    const tree = pending ? merged(this.tree, pending.change) : this.tree;
    if (!tree || kind === TaskKind.LayOut) return tree?.branches ?? null;
    const around = (bounds: Bounds, margin: number): Branch[] =>
      tree.neighborhood(widened(bounds, ROOM_SIGHT + margin));
    if (kind === TaskKind.Connect)
      return around(boundsOf(cornersOf(site.network.destinations[subject])), (2 + 2 * attempt) * this.gapTo(subject));
    if (pending) {
      const misfits = misfitsNear(tree, pending.change.put).map((branch) => site.courseOf(branch).bounds);
      return misfits.length > 0
        ? around(
            boundsOf(
              misfits.flatMap(({ west, south, east, north }) => [
                [west, south],
                [east, north],
              ]),
            ),
            0,
          )
        : null;
    }
    const { trace, bounds } = site.courseOf(tree.get(subject) as Branch);
    const spacing =
      tree.branches.reduce((sum, branch) => sum + site.courseOf(branch).length, 0) / servedBy(tree.branches).size;
    if (kind === TaskKind.Build) return around(bounds, spacing / 2);
    const place = boundsOf([pointAt(trace, station)]);
    return around(place, (kind === TaskKind.Refine ? 1.5 : 2.5) * spacing);
  }

  private tellLayout(branches: Branch[]): void {
    const { state } = this;
    const { site } = this.model;
    const rank = (own: Branch[]): number[] => [-servedBy(own).size, new Tree(site, own).cost];
    const [own, best] = [rank(branches), rank(state.layout ?? branches)];
    if ((own[0] - best[0] || own[1] - best[1]) <= 0) state.layout = branches;
    if (state.layoutsLeft > 0 || this.isInFlight(TaskKind.LayOut)) return;
    this.adopt(new Tree(site, state.layout ?? []));
    state.layout = null;
  }

  private noteFailure(destination: number, miss: RoadMiss | null): void {
    const known = this.failures.get(destination) ?? { count: 0, miss };
    const isNearer = miss && (!known.miss || miss.amount < known.miss.amount);
    this.failures.set(destination, { count: known.count + 1, miss: isNearer ? miss : known.miss });
  }

  /** After its last try, the branch goes with all that hangs from it, and their destinations are connected one by one. */
  private tellFailedBuild({ subject, attempt }: Order, _miss: RoadMiss | null): void {
    const branch = this.tree.get(subject);
    if (!branch || branch.isBuilt) return;
    this.visits.set(subject, attempt + 1);
    if (attempt + 1 < tuning.buildAttempts - 1) return;
    const removed = [branch, ...this.tree.descendantsOf(branch)].map(({ id }) => id);
    this.adopt(withoutDeadEnds(this.tree.with({ removed, put: [] })));
  }

  private offer(order: Order, { gain, change: own }: NetworkResult, isNeeded: boolean): void {
    const base = order.pending ? merged(this.tree, order.pending.change) : this.tree;
    const change = order.pending && base ? combined(order.pending.change, base.ownChange(own)) : own;
    const tree = base && merged(this.tree, change);
    const saving = tree ? this.tree.cost - tree.cost : 0;
    if (order.kind === TaskKind.Build) this.visits.set(order.subject, order.attempt + 1);
    if (
      tree &&
      (isNeeded || saving > 0) &&
      misfitsNear(
        tree,
        change.put.flatMap(({ id }) => tree.get(id) ?? []),
      ).length === 0
    ) {
      for (const { id } of change.put) if (order.kind !== TaskKind.Refine && !order.pending) this.visits.delete(id);
      this.adopt(tree);
    } else if (order.kind === TaskKind.Build && order.attempt >= tuning.buildAttempts)
      this.tellFailedBuild(order, null);
    else if (order.kind === TaskKind.Connect) this.noteFailure(order.subject, null);
    else if (tree && !order.pending && (isNeeded || Math.min(gain, saving) > WORTH_MENDING * this.tree.cost))
      this.state.waiting.push({
        kind: TaskKind.Mend,
        subject: 0,
        station: 0,
        attempt: 0,
        pending: { change, isNeeded },
      });
  }

  private adopt(tree: Tree): void {
    const { history } = this.state;
    const reached = this.tree === tree ? 0 : servedBy(this.tree.branches).size;
    // In the order that a restored search has, which decides the last bits of sums.
    this.tree = new Tree(
      tree.site,
      tree.branches.toSorted((a, b) => a.id - b.id),
    );
    for (const id of this.visits.keys()) if (!tree.get(id)) this.visits.delete(id);
    if (this.isBuilding || servedBy(tree.branches).size > reached) history.length = 0;
    if (!this.isBuilding) history.push([this.state.evaluations, this.progress.totalCost]);
    if (history.length > MAX_HISTORY) this.state.history = history.filter((_, i) => i % 2 === 0);
  }
}
