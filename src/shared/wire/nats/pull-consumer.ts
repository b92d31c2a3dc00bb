/** A worker's end of a job's queue. */
import { createInbox, type Msg } from 'nats';
import { type BatchMessage, batchSchema, TICK_MS } from '../protocol.js';
import type { Broker } from './broker.js';
import { apiPrefixOf } from './jetstream.js';
import { WORK_STREAM } from './work-queue.js';

/** Short, because a frozen worker's open requests go on swallowing batches until they expire. */
const PULL_LIFE_MS = TICK_MS;
const PULL = Buffer.from(JSON.stringify({ batch: 1, expires: PULL_LIFE_MS * 1e6 }));
const EXPIRED = 408;
const DONE = Buffer.from('+ACK');
const IN_PROGRESS = Buffer.from('+WPI');

export interface Delivery {
  message: BatchMessage;
  redelivered: boolean;
  /** Tells the broker that the batch is still being worked on. */
  inProgress(): void;
  acknowledge(): void;
}

/**
 * Pulls one batch a request, so that the broker serves threads in the order in which they fell idle. The client's
 * `consume` refills as messages arrive, not as they are finished, and its `next` subscribes anew each time.
 */
export class PullConsumer {
  private readonly inbox: string = createInbox();
  private readonly subject: string;
  private readonly unsubscribe: () => Promise<void>;
  private closing: Promise<void> | null = null;
  /** When each open request was made, oldest first. */
  private pulls: number[] = [];

  /** `onEmptyPull` is called when a request has ended without a batch, so that the owner can make another. */
  constructor(
    private readonly broker: Broker,
    job: string,
    private readonly onDelivery: (delivery: Delivery) => void,
    private readonly onEmptyPull: () => void,
  ) {
    this.subject = `${apiPrefixOf(broker)}.CONSUMER.MSG.NEXT.${WORK_STREAM}.${job}`;
    this.unsubscribe = broker.subscribe(this.inbox, (raw) => this.receive(raw));
  }

  /** Makes requests until this many are open. */
  pull(count: number): void {
    if (!this.broker.connected) return;
    const now = performance.now();
    // A request to a queue that the broker has forgotten is never answered.
    while (this.pulls[0] < now - 1.5 * PULL_LIFE_MS) this.pulls.shift();
    while (this.pulls.length < count) {
      this.pulls.push(now);
      this.broker.send(this.subject, PULL, this.inbox);
    }
  }

  /** Batches already on their way are still delivered, before this resolves. */
  close(): Promise<void> {
    this.closing ??= this.unsubscribe();
    return this.closing;
  }

  private receive(raw: Msg): void {
    this.pulls.shift();
    if (!raw.reply?.startsWith('$JS.ACK.')) {
      // After any other status, asking again at once would spin; the next tick asks.
      if (raw.headers?.code === EXPIRED) this.onEmptyPull();
      return;
    }
    const subject = raw.reply;
    const reply = (signal: Uint8Array): void => this.broker.send(subject, signal);
    const message = this.broker.read(raw, batchSchema);
    if (message) {
      const redelivered = deliveryCount(subject) > 1;
      this.onDelivery({ message, redelivered, inProgress: () => reply(IN_PROGRESS), acknowledge: () => reply(DONE) });
    } else {
      reply(DONE);
      this.onEmptyPull();
    }
  }
}

/** From `$JS.ACK.stream.consumer.count.…`, or its longer form with a domain and an account before the stream. */
function deliveryCount(replySubject: string): number {
  const tokens = replySubject.split('.');
  return Number(tokens[tokens.length === 9 ? 4 : 6]);
}
