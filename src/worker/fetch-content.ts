import { setTimeout as sleep } from 'node:timers/promises';
import type { Broker } from '../shared/wire/nats/broker.js';
import { ContentStore } from '../shared/wire/nats/content-store.js';
import { channelsOf, TICK_MS } from '../shared/wire/protocol.js';
import type { Fetch } from './loaded-terrains.js';

/** Enough to outlast an election in a cluster of brokers. */
const MAX_ATTEMPTS = 20;
/** Short at first, since a replica may be only a moment behind. It doubles, up to a tick. */
const FIRST_PAUSE_MS = 20;

/** Gets verified content from the broker's store, after asking the job's coordinator for what is not there. */
export function contentFetcher(broker: Broker, job: string, signal: AbortSignal): Fetch {
  const store = new ContentStore(broker);
  const { contentRequests } = channelsOf(job);
  return async (hash) => {
    let cause = 'it is missing or damaged';
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      if (attempt > 0) await sleep(Math.min(FIRST_PAUSE_MS * 2 ** (attempt - 1), TICK_MS), undefined, { signal });
      signal.throwIfAborted();
      try {
        const stored = await store.get(hash).catch(() => null);
        if (stored) return stored;
        await broker.request(contentRequests, { hash });
        const uploaded = await store.get(hash);
        if (uploaded) return uploaded;
      } catch (error) {
        cause = (error as Error).message;
      }
    }
    throw new Error(
      `cannot get ${hash.slice(0, 12)} from the broker's store: ${cause}. ` +
        "Behind a leaf node, --nats-domain must name the JetStream domain that the job's coordinator uses",
    );
  };
}
