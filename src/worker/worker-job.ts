import { readDescription } from '../shared/wire/job-description.js';
import { channelsOf, MAX_REASON_LENGTH, PIECE_BYTES, VERSIONS, type WorkerStatus } from '../shared/wire/protocol.js';
import { BatchProcessor } from './batch-processor.js';
import { contentFetcher } from './fetch-content.js';
import { withinWindow } from './fetch-window.js';
import type { Pool, WorkerContext } from './worker-context.js';

/** A job that is not announced for this long has lost its coordinator. If it is announced again, it loads again. */
const SILENT_TICKS = 10;
/** A job that could not load is tried again after this long. */
const FAILED_TICKS = 30;

/** One job on one worker, from loading its terrain to freeing it. */
export class WorkerJob {
  private readonly ended: AbortController = new AbortController();
  private readonly loading: Promise<void>;
  private state: WorkerStatus['state'] = 'loading';
  private reason: string = '';
  private pool: Pool | null = null;
  private processor: BatchProcessor | null = null;
  private silentTicks: number = 0;
  private failedTicks: number = 0;

  constructor(
    private readonly job: string,
    pieces: string[],
    private readonly context: WorkerContext,
  ) {
    this.report();
    this.loading = this.load(pieces).catch((error: Error) => {
      if (this.ended.signal.aborted) return;
      this.ended.abort();
      this.reason = error.message.slice(0, MAX_REASON_LENGTH).replace(/\.$/, '');
      context.log.warn(`Cannot take job ${job}: ${this.reason}.`, { job });
      this.enter('failed');
    });
  }

  get expired(): boolean {
    return this.silentTicks > SILENT_TICKS || this.failedTicks > FAILED_TICKS;
  }

  announced(): void {
    this.silentTicks = 0;
  }

  tick(): void {
    this.silentTicks++;
    if (this.state === 'failed') this.failedTicks++;
    this.processor?.tick();
    this.report();
  }

  async drain(): Promise<void> {
    if (!this.processor) return this.ended.abort();
    this.enter('draining');
    await this.processor.drain();
  }

  async end(): Promise<void> {
    this.ended.abort();
    this.enter('gone');
    const closed = this.processor?.abandon();
    await this.loading;
    await Promise.all([closed, this.pool?.destroy()]);
    this.pool = this.processor = null;
  }

  private async load(hashes: string[]): Promise<void> {
    const { job, context } = this;
    const { signal } = this.ended;
    const fetch = withinWindow(contentFetcher(context.broker, job, signal));
    const pieces: Uint8Array[] = [];
    let fetched = 0;
    const fetchTile = (hash: string): Promise<Uint8Array> => {
      fetched++;
      return fetch(hash);
    };
    for (const hash of hashes) {
      signal.throwIfAborted();
      const piece = await fetch(hash);
      if (piece.length > PIECE_BYTES) throw new Error("a piece of the job's description is too large");
      pieces.push(piece);
    }
    const description = readDescription(pieces.splice(0));
    const terrain = await context.terrains.acquire(description.terrain, fetchTile, signal);
    signal.throwIfAborted();
    this.pool = await context.startPool({ problem: description.problem, terrain }, context.threads);
    signal.throwIfAborted();
    this.processor = new BatchProcessor(job, this.pool, context);
    const tiles = terrain.tiles.length;
    context.log.info(`Took job ${job} (tiles: ${tiles}, fetched: ${fetched}).`, { job, tiles, fetched });
    this.enter('ready');
  }

  private enter(state: WorkerStatus['state']): void {
    if (this.state === 'gone') return;
    this.state = state;
    this.report();
  }

  private report(): void {
    const { broker, worker, threads } = this.context;
    const { state, reason } = this;
    const holding = this.processor?.holding ?? [];
    const { roundTripSeconds } = broker;
    const status = { ...VERSIONS, worker, state, threads, holding, roundTripSeconds, reason };
    broker.publish(channelsOf(this.job).reports, status);
  }
}
