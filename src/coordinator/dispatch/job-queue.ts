import { type Log, throttledWarning } from '../../shared/observe/log.js';
import type { Broker } from '../../shared/wire/nats/broker.js';
import { ContentStore } from '../../shared/wire/nats/content-store.js';
import { explainJetStream } from '../../shared/wire/nats/jetstream.js';
import { SAFE_REPLICAS } from '../../shared/wire/nats/streams.js';
import { WorkQueue } from '../../shared/wire/nats/work-queue.js';
import type { BatchMessage } from '../../shared/wire/protocol.js';
import type { JobContent } from './job-content.js';
import type { PendingBatches } from './pending-batches.js';

/** Long enough for a lost batch to be sent again, and lost again. */
const UNDELIVERED_TICKS = 14;

export interface JobQueueOptions {
  job: string;
  content: JobContent;
  batches: PendingBatches;
  /** By default, as many as suit the broker. */
  replicas?: number;
  log: Log;
  /** Called each time the queue has been made anew. */
  onCreated(): void;
}

/** Keeps a job's queue and content in JetStream, makes them again when they are lost, and knows what is failing. */
export class JobQueue {
  /** Whether the queue has ever been made. */
  created: boolean = false;
  /** Why the last tile could not be stored; null once one has been. */
  contentFault: string | null = null;
  private apiFault: string | null = null;
  private pushFault: string | null = null;
  private deliveryFault: string | null = null;
  private ticksWithoutDelivery: number = 0;
  private stale: boolean = true;
  private checking: boolean = false;
  private answers: number = 0;
  private answersAtFault: number = 0;
  private stopped: boolean = false;
  private readonly queue: WorkQueue;
  private readonly store: ContentStore;
  private readonly warn: (message: string) => void;

  constructor(
    private readonly broker: Broker,
    private readonly options: JobQueueOptions,
  ) {
    const { job, batches, replicas, log } = options;
    this.warn = throttledWarning(log);
    this.store = new ContentStore(broker, replicas);
    const onReceipt = (batch: number, attempt: number, error: unknown): void => {
      if (this.stale) return;
      this.pushFault = error ? this.explain('take a batch', error) : null;
      batches.receipt(batch, attempt, !error);
    };
    this.queue = new WorkQueue(broker, job, onReceipt, replicas);
  }

  /** Whether batches that are pushed should reach workers. */
  get inPlace(): boolean {
    return this.broker.connected && !this.stale;
  }

  /** Why JetStream is of no use now, in sentences; null if nothing is known to be wrong. */
  get fault(): string | null {
    // A queue that is full of this job's batches is waiting for workers.
    const refusal = this.options.batches.storedInOrder().length === 0 ? this.pushFault : null;
    return this.apiFault ?? refusal ?? this.deliveryFault;
  }

  push(message: BatchMessage): void {
    if (!this.stale) this.queue.push(message);
  }

  /** True if the content is now in the store, or is not this job's. */
  async upload(hash: string): Promise<boolean> {
    try {
      if (await this.options.content.upload(hash, this.store)) this.contentFault = null;
      return true;
    } catch (error) {
      this.contentFault = this.explain('store terrain', error);
      return false;
    }
  }

  sawAnswer(): void {
    this.answers++;
  }

  clearDeliveryFault(): void {
    this.deliveryFault = null;
    this.ticksWithoutDelivery = 0;
  }

  /** Judges by what reaches workers: a broker may answer every request, and yet lose or keep all the batches. */
  tick(): void {
    if (this.options.batches.count === 0 || ++this.ticksWithoutDelivery % UNDELIVERED_TICKS > 0) return;
    this.deliveryFault = 'It takes batches and hands them to no worker. Look in its log for a node that has stalled.';
    this.renew();
  }

  /** Makes the queue anew, and sends all pending batches again. */
  renew(): void {
    this.stale = true;
    void this.check();
  }

  async check(): Promise<void> {
    if (this.stopped || this.checking || !this.broker.connected) return;
    this.checking = true;
    const { connection } = this.broker;
    try {
      // An election loses what is on its way. But while answers come, the broker is only slow, and needs no more load.
      const stalled = this.apiFault !== null && this.answers === this.answersAtFault;
      if (this.stale || stalled || !(await this.findWaitingBatches())) await this.create();
      this.apiFault = null;
    } catch (error) {
      this.apiFault = this.explain('keep a work queue', error);
      this.answersAtFault = this.answers;
    }
    this.checking = false;
    if (connection !== this.broker.connection) this.renew();
  }

  stop(): void {
    this.stopped = true;
  }

  remove(): Promise<void> {
    return this.queue.remove();
  }

  /** False if the broker has forgotten the queue. */
  private async findWaitingBatches(): Promise<boolean> {
    const stored = this.options.batches.storedInOrder();
    const waiting = await this.queue.waiting();
    if (waiting === null) return false;
    for (const pending of stored.slice(Math.max(stored.length - waiting, 0))) pending.seenInQueue();
    return true;
  }

  private async create(): Promise<void> {
    if (this.stopped) return;
    this.stale = true;
    const replicas = await this.queue.create();
    // Later it is made when a tile cannot be stored, so that the work need not wait for it.
    if (!this.created) {
      await this.store.create();
      this.describe(replicas);
    }
    this.created = true;
    this.stale = false;
    this.pushFault = null;
    this.options.batches.resendAll();
    this.options.onCreated();
  }

  private describe(replicas: number): void {
    const { log } = this.options;
    if (replicas > 1) log.info(`The broker keeps ${replicas} replicas of the work.`, { replicas });
    else if (this.options.replicas === undefined && this.broker.connection.info?.cluster)
      log.warn(`The broker keeps one copy of the work: it has no ${SAFE_REPLICAS} JetStream nodes with room for more.`);
  }

  private explain(action: string, error: unknown): string {
    const cause = explainJetStream(error, this.broker);
    if (!this.stopped && this.broker.connected) this.warn(`The broker could not ${action}. ${cause}`);
    return cause;
  }
}
