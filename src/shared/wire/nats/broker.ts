import { setTimeout as sleep } from 'node:timers/promises';
import { Events, type Msg, type NatsConnection, type Subscription } from 'nats';
import type { z } from 'zod';
import { RunError } from '../../errors.js';
import { type Log, throttledWarning } from '../../observe/log.js';
import type { Traffic } from '../../observe/metrics.js';
import { decode, encode } from '../codec.js';
import { type Channel, MAX_MESSAGE_BYTES, MAX_ROUND_TRIP_SECONDS } from '../protocol.js';
import { type ConnectOptions, connectToAny, connectWithRetries, RETRY_MS } from './connect.js';
import { explainRejection } from './connect-errors.js';
import { type BrokerSettings, type Destination, destinationOf } from './settings.js';

/** How long a step of shutting down may take. A broker that is gone must not keep a process from ending. */
const SHUTDOWN_TIMEOUT_MS = 1500;
/** A server that is starting may refuse what it will soon accept, so a reconnection is refused this often first. */
const MAX_REFUSALS = 3;
export const REQUEST_TIMEOUT_MS: number = 5000;
/** A round trip is the quickest of so many, which leaves out the waits of a busy process and of a lost packet. */
const TRIPS_TIMED = 8;

interface Listener {
  subject: string;
  handle(raw: Msg): void;
}

/** A connection that carries validated messages, and is made again when lost. Only this folder knows the client. */
export class Broker implements Traffic {
  rejectedMessages: number = 0;
  /** A sentence on why the broker is out of reach; null while it is not. Closing does not change it. */
  outage: string | null = null;
  /** To the server and back; 0 until it has been timed. */
  roundTripSeconds: number = 0;
  onReconnect: () => void = () => {};
  /** Called for what reconnecting cannot fix, such as revoked credentials. */
  onFailure: (error: Error) => void = () => {};
  readonly address: string;
  readonly domain: string | undefined;
  private readonly warnOfRejection: (message: string) => void;
  private readonly subscriptions: Map<Listener, Subscription | null> = new Map();
  /** Of the connections before this one. */
  private readonly earlierBytes: { sent: number; received: number } = { sent: 0, received: 0 };
  private closed: boolean = false;

  private constructor(
    /** Replaced at each reconnection. */
    public connection: NatsConnection,
    private readonly destination: Destination,
    private readonly log: Log,
  ) {
    this.address = destination.address;
    this.domain = destination.domain;
    this.warnOfRejection = throttledWarning(log);
    this.stayConnected().catch((error) => this.onFailure(error));
  }

  static async connect(settings: BrokerSettings, options: ConnectOptions): Promise<Broker> {
    const destination = destinationOf(settings);
    return new Broker(await connectWithRetries(destination, options), destination, options.log);
  }

  get connected(): boolean {
    return this.outage === null && !this.connection.isClosed();
  }

  get bytesSent(): number {
    return this.earlierBytes.sent + this.connection.stats().outBytes;
  }

  get bytesReceived(): number {
    return this.earlierBytes.received + this.connection.stats().inBytes;
  }

  /** Delivery is not promised: during an outage the message is dropped. */
  send(subject: string, bytes: Uint8Array, reply?: string): void {
    if (this.connected) this.connection.publish(subject, bytes, { reply });
  }

  publish<Message extends object>({ subject }: Channel<Message>, message: Message): void {
    this.send(subject, encode(message));
  }

  /** Resolves when a listener's handler has finished. */
  async request<Message extends object>({ subject }: Channel<Message>, message: Message): Promise<void> {
    await this.connection.request(subject, encode(message), { timeout: REQUEST_TIMEOUT_MS });
  }

  listen<Message>(channel: Channel<Message>, handle: (message: Message, done: () => void) => void): void {
    this.subscribe(channel.subject, (raw) => {
      const message = this.read(raw, channel.schema);
      if (message) handle(message, () => raw.reply && this.send(raw.reply, new Uint8Array()));
    });
  }

  /** Gives the way to unsubscribe, which resolves once the messages already on their way have been handled. */
  subscribe(subject: string, handle: (raw: Msg) => void): () => Promise<void> {
    const listener = { subject, handle };
    this.attach(listener);
    return async () => {
      const subscription = this.subscriptions.get(listener);
      this.subscriptions.delete(listener);
      if (!subscription || subscription.isClosed()) return;
      await this.beforeClosing(() => subscription.drain());
      subscription.unsubscribe();
    };
  }

  read<Message>({ data, subject }: Msg, schema: z.ZodType<Message>): Message | undefined {
    const message = data.length <= MAX_MESSAGE_BYTES ? schema.safeParse(decode(data)).data : undefined;
    if (!message) this.reject(`a malformed message on ${subject}`);
    return message;
  }

  reject(what: string): void {
    this.rejectedMessages++;
    this.warnOfRejection(`Dropped ${what}.`);
  }

  /** Gives the step a short time if there is a connection, and ignores its failure. */
  async beforeClosing(step: () => Promise<unknown>): Promise<void> {
    if (this.connected) await withinShutdownTimeout(step());
  }

  async close(): Promise<void> {
    this.closed = true;
    await flushAndClose(this.connection);
  }

  private attach(listener: Listener): void {
    const callback = (error: unknown, raw: Msg): void => {
      // A throw from here would leave the whole connection deaf.
      try {
        if (!error) listener.handle(raw);
      } catch (fault) {
        this.onFailure(fault as Error);
      }
    };
    const { connection } = this;
    this.subscriptions.set(listener, this.connected ? connection.subscribe(listener.subject, { callback }) : null);
  }

  private async stayConnected(): Promise<void> {
    for (;;) {
      const lost = this.connection;
      this.timeRoundTrip(lost).catch(() => {});
      const { cause, peers } = await this.untilLost(lost);
      if (this.closed) return;
      this.outage = cause;
      this.log.warn(`Lost the broker at ${this.address}; reconnecting. ${cause}`);
      await flushAndClose(lost);
      const connection = await this.reconnect([...new Set([...this.destination.servers, ...peers])]);
      if (this.closed || !connection) return connection?.close();
      this.earlierBytes.sent = this.bytesSent;
      this.earlierBytes.received = this.bytesReceived;
      this.connection = connection;
      this.outage = null;
      for (const listener of this.subscriptions.keys()) this.attach(listener);
      this.log.info(`Reconnected to the broker at ${connection.getServer()}.`);
      this.onReconnect();
    }
  }

  private async timeRoundTrip(connection: NatsConnection): Promise<void> {
    let quickest = MAX_ROUND_TRIP_SECONDS;
    for (let trip = 0; trip < TRIPS_TIMED; trip++) {
      quickest = Math.min(quickest, (await connection.rtt()) / 1000);
      this.roundTripSeconds = quickest;
      await sleep(RETRY_MS, undefined, { ref: false });
    }
  }

  /** `peers` are the other nodes of the server's cluster, as it last named them. */
  private async untilLost(connection: NatsConnection): Promise<{ cause: string; peers: string[] }> {
    const lameDuck = new Promise<string>((resolve) => {
      const watch = async (): Promise<void> => {
        // Such a server has stopped its JetStream, though it keeps its clients for up to minutes.
        for await (const { type, permissionContext } of connection.status())
          if (type === Events.LDM) resolve('It went into lame-duck mode, to shut down.');
          else if (permissionContext) {
            const { operation, subject } = permissionContext;
            this.onFailure(new RunError(`The broker at ${this.address} denies this user ${operation} to ${subject}.`));
          }
      };
      if (!connection.isClosed()) void watch();
    });
    const closed = connection
      .closed()
      .then((error) => explainRejection(error) ?? 'The connection closed or went silent.');
    const first = connection.info?.connect_urls ?? [];
    const cause = await Promise.race([lameDuck, closed]);
    return { cause, peers: [...first, ...(connection.info?.connect_urls ?? [])] };
  }

  /** Null if the broker is closed first. */
  private async reconnect(servers: string[]): Promise<NatsConnection | null> {
    const warn = throttledWarning(this.log);
    for (let refusals = 0; !this.closed; await sleep(RETRY_MS)) {
      const outcome = await connectToAny(servers, this.destination);
      if (!('refusal' in outcome)) return outcome;
      const { refusal, rejection } = outcome;
      refusals = refusal ? refusals + 1 : 0;
      if (refusals === MAX_REFUSALS) throw refusal;
      if (rejection) warn(`Cannot reconnect to ${this.address}. ${rejection}`);
      this.outage = refusal?.message ?? rejection ?? this.outage;
    }
    return null;
  }
}

async function withinShutdownTimeout(step: Promise<unknown>): Promise<void> {
  await Promise.race([step.catch(() => {}), sleep(SHUTDOWN_TIMEOUT_MS, undefined, { ref: false })]);
}

async function flushAndClose(connection: NatsConnection): Promise<void> {
  if (connection.isClosed()) return;
  await withinShutdownTimeout(connection.flush());
  await withinShutdownTimeout(connection.close());
}
