/**
 * `bilevel` on islands. An island runs its own chains, epoch after epoch. What migrates to it is, for each chain, the
 * front's member to keep up with, and a new chain made from all islands' designs, in case that one ends.
 */

import { type Epoch, readEpochResult, writeEpoch } from '../../../shared/paper/anneal-task.js';
import { offsetsOf } from '../../../shared/tasks/records.js';
import { Archipelago, type ArchipelagoState, type IslandModel, newArchipelago } from '../islands/archipelago.js';
import type { SolverSettings } from '../solver.js';
import { Bilevel, type BilevelState } from './bilevel.js';
import { type Chain, chainAfter, epochEvaluations, nextEpoch } from './chain.js';
import { type Target, targetAt } from './front-positions.js';
import type { PaperReconnaissance } from './reconnaissance.js';
import type { PaperRoad } from './road.js';

export const CHAINS_PER_ISLAND: number = 1;

interface Migration {
  evaluations: number;
  chains: { evaluations: number; seed: number; target: Target | null; restart: Chain; restartTarget: Target }[];
}

type Running = { chain: Chain; epoch: Epoch }[];

export class BilevelIslands extends Bilevel implements IslandModel<Migration, Running> {
  private readonly archipelago: Archipelago<Migration, Running>;

  constructor(road: PaperRoad, reconnaissance: PaperReconnaissance, settings: SolverSettings, saved?: unknown) {
    super(road, reconnaissance, settings, saved);
    const state: BilevelState & { islands?: ArchipelagoState<Migration, Running> } = this.state;
    state.islands ??= newArchipelago();
    this.archipelago = new Archipelago(this, this.budget, state.islands);
  }

  override ask(): Float64Array | null {
    return this.archipelago.ask();
  }

  override tell(results: Float64Array): void {
    this.archipelago.tell(results);
  }

  lookAhead(round: number, results: Float64Array): Float64Array | null {
    return this.archipelago.lookAhead(round, results);
  }

  width(): number {
    const { islands = 1, population = CHAINS_PER_ISLAND } = this.settings;
    return Math.min(Math.ceil(this.usefulChains / population), islands);
  }

  migrate(_island: number, current: Running | null, left: number): Migration | null {
    const { state, archive, settings } = this;
    if (state.stall.hasStalled) return null;
    const migration: Migration = { evaluations: 0, chains: [] };
    for (let index = 0; index < (settings.population ?? CHAINS_PER_ISLAND) && migration.evaluations < left; index++) {
      const chain = current?.[index]?.chain;
      const restart = this.restarts.startChain(state.epochs, this.settings.goal);
      const evaluations = Math.min(epochEvaluations(chain ?? restart), left - migration.evaluations);
      migration.evaluations += evaluations;
      migration.chains.push({
        evaluations,
        seed: this.random.seed(),
        target: chain ? targetAt(archive, chain.position) : null,
        restart,
        restartTarget: targetAt(archive, restart.position),
      });
    }
    return migration;
  }

  begin({ chains }: Migration, last: { epoch: Running; results: Float64Array } | null): Running {
    const offsets = last ? offsetsOf(last.results) : [];
    return chains.map(({ evaluations, seed, target, restart, restartTarget }, index) => {
      const chain =
        last && target && chainAfter(last.epoch[index].chain, readEpochResult(last.results, offsets[index]), target);
      if (chain && target) return { chain, epoch: nextEpoch(chain, target, evaluations, seed) };
      return { chain: restart, epoch: nextEpoch(restart, restartTarget, evaluations, seed) };
    });
  }

  tasksOf(running: Running): Float64Array {
    for (const { epoch } of running) writeEpoch(this.tasks, epoch);
    return this.tasks.take();
  }

  merge(running: Running, results: Float64Array): void {
    for (const [index, at] of offsetsOf(results).entries()) this.take(running[index].chain, results, at);
  }
}
