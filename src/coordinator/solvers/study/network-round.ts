/** A round of a case that is a network. It goes on from the best network that it can have, its own or another case's. */
import { caseOf } from '../../../shared/cases.js';
import type { NetworkRoad } from '../../../shared/design.js';
import type { Job } from '../../../shared/evaluator.js';
import { NetworkModel } from '../../../shared/network/model.js';
import type { EvaluatedDestination } from '../../../shared/network-file.js';
import type { Network, Problem } from '../../../shared/problem.js';
import { tuning } from '../../../shared/search/tuning.js';
import { compareTask, flatNetwork, readPrices, servingOnly } from '../../../shared/tasks/study.js';
import { type Lease, PagePool } from '../../../shared/terrain/page-pool.js';
import { NetworkSearch } from '../network/search.js';
import type { CaseKind, Round, RoundOrder } from './round.js';

/** Each holds a model, and with it a kernel's memory. */
const MOST_AT_ONCE = 256;

export interface CaseNetwork {
  roads: NetworkRoad[];
  flat: Float64Array;
  /** Null unless every destination is reached. */
  totalCost: number | null;
  unreached: EvaluatedDestination[];
}

interface State {
  isAsked: boolean;
  /** Once it is chosen. Null for the problem's own. */
  start?: NetworkRoad[] | null;
  inner?: unknown;
}

class NetworkRound implements Round<CaseNetwork> {
  private readonly state: State;
  private readonly network: Network;
  private search?: NetworkSearch;

  constructor(
    private readonly problem: Problem,
    private readonly lease: Lease,
    private readonly order: RoundOrder<CaseNetwork>,
    saved?: State,
  ) {
    this.network = problem.network as Network;
    this.state = saved ?? { isAsked: false, ...(this.offers.length === 0 && { start: order.own[0]?.roads ?? null }) };
    if (this.state.start !== undefined) this.begin(this.state.start);
  }

  get evaluations(): number {
    return this.search?.evaluations ?? 0;
  }

  get placeOfLast(): number | undefined {
    return (this.search as Round<CaseNetwork> | undefined)?.placeOfLast;
  }

  ask(): Float64Array | null {
    const { state, search } = this;
    if (search || state.isAsked) return search?.ask() ?? null;
    state.isAsked = true;
    return compareTask(this.offers.map(({ flat }) => flat));
  }

  tell(results: Float64Array): void {
    if (this.search) {
      this.search.tell(results);
      return;
    }
    const [own] = this.order.own;
    const offers = readPrices(results)
      .map(({ violation, earthworkCost, utilityCost }, i) => ({ violation, total: earthworkCost + utilityCost, i }))
      .filter(({ violation, total }) =>
        own
          ? violation === 0 && total < (own.totalCost ?? Number.POSITIVE_INFINITY)
          : violation <= tuning.mostMendedShare,
      );
    // The nearest case's network suits the limits best, and one that is stricter is dear even if it is feasible.
    const [chosen] = own ? offers.sort((a, b) => a.total - b.total) : offers;
    this.state.start = chosen
      ? servingOnly(this.network.destinations, this.offers[chosen.i]).roads
      : (own?.roads ?? null);
    this.begin(this.state.start);
  }

  result(): { found: CaseNetwork[]; attempts: number } {
    const { own, index } = this.order;
    if (!this.search) return { found: own, attempts: 0 };
    const { feasible, totalCost, destinations, ...evaluated } = this.search.result();
    const roads = evaluated.roads.map(({ name, joins, serves, start, end, points, profile, structures }) => ({
      ...{ name, joins, serves, start, end, points, profile, structures },
    }));
    const found = {
      roads,
      flat: flatNetwork(index, this.network.destinations, { roads }),
      totalCost: feasible ? totalCost : null,
      unreached: destinations.filter(({ reached }) => !reached),
    };
    return { found: own[0]?.unreached.length < found.unreached.length ? own : [found], attempts: 0 };
  }

  save(): State {
    return { ...this.state, inner: this.search?.save() };
  }

  close(): void {
    this.lease.release();
  }

  private get offers(): CaseNetwork[] {
    return this.order.offered.flat();
  }

  private begin(roads: NetworkRoad[] | null): void {
    const { problem, network, order } = this;
    const baseline = roads ? { roads, locks: network.baseline?.locks ?? [] } : network.baseline;
    const model = new NetworkModel({
      problem: { ...problem, network: { ...network, baseline } },
      terrain: this.lease.terrain,
    });
    const alone = tuning.budgetPerDestination * (network.destinations.length + 1);
    const evaluations = order.effort ?? Math.ceil(order.share * tuning.networkCaseShare * alone);
    this.search = new NetworkSearch(model, { seed: order.seed, evaluations, islands: order.islands }, this.state.inner);
  }
}

export function networkCases(
  { problem, terrain }: Job,
  pages: PagePool = new PagePool(terrain),
): CaseKind<CaseNetwork> {
  return {
    mostAtOnce: MOST_AT_ONCE,
    groundOf: ({ network }) => [network?.existing, network?.baseline],
    begin: (order, saved) =>
      new NetworkRound(caseOf(problem, order.index), pages.lease(), order, saved as State | undefined),
    totalOf: ({ totalCost }) => totalCost,
    flat: ({ flat }) => flat,
  };
}
