import { type KV, type KvOptions, StorageType } from 'nats';
import { contentHash } from '../codec.js';
import { type Broker, REQUEST_TIMEOUT_MS } from './broker.js';

const BUCKET = 'ROADFRONT_CONTENT';
/** Short, since a coordinator puts back whatever a worker misses. */
const CONTENT_LIFE_MS = 10 * 60_000;

/**
 * Tiles and pieces of job descriptions, named by their SHA-256. Each fits one message, so a key-value bucket serves
 * it in one round trip, where the object store would make a consumer for each.
 */
export class ContentStore {
  private bound: KV | null = null;

  constructor(private readonly broker: Broker) {}

  async create(): Promise<void> {
    await this.open({ history: 1, ttl: CONTENT_LIFE_MS, storage: StorageType.File });
  }

  async put(hash: string, bytes: Uint8Array): Promise<void> {
    await (await this.bucket()).put(hash, bytes);
  }

  /** Null if it is absent, or is not what its name says. */
  async get(hash: string): Promise<Uint8Array | null> {
    const entry = await (await this.bucket()).get(hash);
    return entry && contentHash(entry.value) === hash ? entry.value : null;
  }

  private async bucket(): Promise<KV> {
    this.bound ??= await this.open({ bindOnly: true, allow_direct: true });
    return this.bound;
  }

  private open(options: Partial<KvOptions>): Promise<KV> {
    return this.broker.connection.jetstream({ timeout: REQUEST_TIMEOUT_MS }).views.kv(BUCKET, options);
  }
}
