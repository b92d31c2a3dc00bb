/** A remote site joins through a leaf node, and reaches the hub's JetStream by its domain. */
import { describe, expect } from 'vitest';
import type { Rig } from '../../scripts/support/processes.mjs';
import { writeTo } from './credentials.js';
import { hillJob } from './jobs.js';
import { test } from './open-job.js';

async function startHub(rig: Rig, leafPort = -1) {
  const config = `jetstream { domain: hub }, leafnodes { host: 127.0.0.1, port: ${leafPort} }`;
  const hub = await rig.broker({ args: ['-c', writeTo(rig, config)] });
  return { hub, leafPort: Number((await hub.says(/leafnode connections on [\d.]+:(\d+)/))[1]) };
}

async function hubAndLeaf(rig: Rig, leafConfig = '') {
  const { hub, leafPort } = await startHub(rig);
  const config = `${leafConfig}\nleafnodes { remotes: [{ url: "nats://127.0.0.1:${leafPort}" }] }`;
  const leaf = await rig.broker({ args: ['-c', writeTo(rig, config)] });
  await hub.says(/Leafnode connection created/);
  return { hub, leaf, leafPort };
}

describe.concurrent('behind a leaf node', () => {
  test('that has a JetStream of its own, a worker serves a coordinator at the hub', async ({ rig, open }) => {
    const { hub, leaf } = await hubAndLeaf(rig, 'jetstream { domain: site }');
    rig.worker(leaf.url, ['--nats-domain', 'hub']);
    await (await open(hub.url, hillJob())).check(500);
  });

  test('that has none, a whole job runs, and outlasts a restart of the hub', async ({ rig, open }) => {
    const { hub, leaf, leafPort } = await hubAndLeaf(rig);
    rig.worker(leaf.url, [], { env: { ROADFRONT_NATS_DOMAIN: 'hub' } });
    const { check } = await open(leaf.url, hillJob(), { natsDomain: 'hub' });
    await check(500);
    await hub.kill();
    const checked = check(500);
    await startHub(rig, leafPort);
    await checked;
  });

  test('a domain that is left out, mistyped or malformed is named', async ({ rig, open }) => {
    const { leaf } = await hubAndLeaf(rig);
    const attempt = (natsDomain?: string) => open(leaf.url, hillJob(), { natsDomain, waitSeconds: 1 });
    await expect(attempt()).rejects.toThrow(/leaf node.*--nats-domain/);
    await expect(attempt('hubb')).rejects.toThrow(/No JetStream answers in the domain hubb/);
    await expect(attempt('hub.>')).rejects.toThrow(/--nats-domain must be/);
  });
});
