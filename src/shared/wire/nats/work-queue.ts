/** The coordinator's end of a job's queue: a subject and a pull consumer on a stream that all jobs share. */
import { AckPolicy, createInbox, DiscardPolicy, ErrorCode, type Msg, nanos, RetentionPolicy, StorageType } from 'nats';
import { encode } from '../codec.js';
import { type BatchMessage, TICK_MS } from '../protocol.js';
import type { Broker } from './broker.js';
import { managerOf, orMissing } from './jetstream.js';
import { ensureStream, type StreamPlan } from './streams.js';

export const WORK_STREAM: string = 'ROADFRONT_WORK';
/** A batch expires after this long, so that a coordinator that crashes leaves nothing behind. */
export const BATCH_LIFE_TICKS: number = 20;
/** A batch whose worker has been silent this long goes to another. */
export const REDELIVERY_TICKS: number = 4;
/** Pull requests that may wait at once: two for each thread. */
const MAX_PULLS = 32_768;

/** How a receipt without an error begins. It saves parsing each. */
const STORED = [...Buffer.from('{"stream"')];

const STREAM: StreamPlan = {
  name: WORK_STREAM,
  subjects: ['roadfront.work.*'],
  retention: RetentionPolicy.Workqueue,
  storage: StorageType.Memory,
  max_bytes: 240e6,
  max_age: nanos(BATCH_LIFE_TICKS * TICK_MS),
  discard: DiscardPolicy.New,
};

/** The broker's word on a batch that was pushed: null if it is stored, else why it is not. */
export type Receipt = (batch: number, attempt: number, error: unknown) => void;

export class WorkQueue {
  private readonly subject: string;
  private readonly inbox: string = createInbox();

  constructor(
    private readonly broker: Broker,
    private readonly job: string,
    onReceipt: Receipt,
    private readonly replicas?: number,
  ) {
    this.subject = `roadfront.work.${job}`;
    // Not the client's `publish`, which costs a timer and several promises for each message.
    broker.subscribe(`${this.inbox}.*.*`, (raw) => {
      const { subject } = raw;
      const dot = subject.lastIndexOf('.');
      onReceipt(Number(subject.slice(this.inbox.length + 1, dot)), Number(subject.slice(dot + 1)), errorIn(raw));
    });
  }

  /** Leaves the queue in place and empty, whatever was there. Gives its number of replicas. */
  async create(): Promise<number> {
    const manager = await managerOf(this.broker);
    const replicas = await ensureStream(manager, STREAM, this.replicas);
    // A consumer that has outlived the contents of its stream may wait for a place in it that is far ahead.
    await this.remove();
    await manager.consumers.add(WORK_STREAM, {
      durable_name: this.job,
      filter_subject: this.subject,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(REDELIVERY_TICKS * TICK_MS),
      // After that the coordinator takes over, and counts the attempts: the batch may be what kills its workers.
      max_deliver: 2,
      max_ack_pending: -1,
      max_waiting: MAX_PULLS,
      inactive_threshold: nanos(BATCH_LIFE_TICKS * TICK_MS),
    });
    return replicas;
  }

  push(message: BatchMessage): void {
    this.broker.send(this.subject, encode(message), `${this.inbox}.${message.batch}.${message.attempt}`);
  }

  /** How many batches no worker has taken; null if the broker has forgotten the queue. */
  async waiting(): Promise<number | null> {
    const { consumers } = await managerOf(this.broker);
    return (await orMissing(consumers.info(WORK_STREAM, this.job)))?.num_pending ?? null;
  }

  async remove(): Promise<void> {
    const { streams, consumers } = await managerOf(this.broker);
    await streams.purge(WORK_STREAM, { filter: this.subject });
    await orMissing(consumers.delete(WORK_STREAM, this.job));
  }
}

/** In the shape of the client's errors. */
function errorIn(raw: Msg): object | null {
  if (raw.data.length === 0) return { code: ErrorCode.NoResponders };
  if (STORED.every((byte, i) => raw.data[i] === byte)) return null;
  try {
    const { error } = raw.json<{ error?: object }>();
    return error ? { api_error: error } : null;
  } catch (error) {
    return error as Error;
  }
}
