import { DiscardPolicy, nanos, StorageType } from 'nats';
import { contentHash } from '../codec.js';
import { type Broker, REQUEST_TIMEOUT_MS } from './broker.js';
import { API_TIMEOUT_MS, apiPrefixOf, managerOf } from './jetstream.js';
import { ensureStream, type StreamPlan } from './streams.js';

const BUCKET = 'ROADFRONT_CONTENT';

/** A key-value bucket, but one that drops its oldest values when full: a coordinator puts back what a worker misses. */
const STREAM: StreamPlan = {
  name: `KV_${BUCKET}`,
  subjects: [`$KV.${BUCKET}.>`],
  storage: StorageType.File,
  // The largest terrain.
  max_bytes: 1.9e9,
  max_age: nanos(10 * 60_000),
  max_msgs_per_subject: 1,
  discard: DiscardPolicy.Old,
  allow_direct: true,
  allow_rollup_hdrs: true,
  deny_delete: true,
};

/**
 * Tiles and pieces of job descriptions, named by their SHA-256. Each fits one message, so a key-value bucket serves
 * it in one round trip, where the object store would make a consumer for each.
 */
export class ContentStore {
  constructor(
    private readonly broker: Broker,
    private readonly replicas?: number,
  ) {}

  async create(): Promise<void> {
    await ensureStream(await managerOf(this.broker), STREAM, this.replicas);
  }

  async put(hash: string, bytes: Uint8Array): Promise<void> {
    // Like the API's, the subjects of buckets cross a leaf node's link only under a domain's prefix.
    const subject = this.broker.domain ? `${apiPrefixOf(this.broker)}.${subjectOf(hash)}` : subjectOf(hash);
    await this.broker.connection.jetstream({ timeout: REQUEST_TIMEOUT_MS }).publish(subject, bytes);
  }

  /** Null if it is absent, or is not what its name says. */
  async get(hash: string): Promise<Uint8Array | null> {
    const subject = `${apiPrefixOf(this.broker)}.DIRECT.GET.${STREAM.name}.${subjectOf(hash)}`;
    const { data } = await this.broker.connection.request(subject, undefined, { timeout: API_TIMEOUT_MS });
    return contentHash(data) === hash ? data : null;
  }
}

function subjectOf(hash: string): string {
  return `$KV.${BUCKET}.${hash}`;
}
