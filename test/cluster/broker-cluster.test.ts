/** Three real brokers. How long their faults delay a run is measured by bench/nats-failover.mjs. */
import { describe, expect } from 'vitest';
import { BrokerCluster, reservePort } from '../support/broker-cluster.mjs';
import { hillJob } from './jobs.js';
import { test } from './open-job.js';

const replicasIn = (cluster: BrokerCluster) =>
  cluster.ask('the streams', ({ streams }) =>
    Promise.all(
      ['ROADFRONT_WORK', 'KV_ROADFRONT_CONTENT'].map(async (name) => (await streams.info(name)).config.num_replicas),
    ),
  );

/** Has results checked, round after round, until the fault has struck and one more round is done. */
async function workThrough(check: (count: number) => Promise<void>, fault: Promise<unknown>) {
  let struck = false;
  const work = async () => {
    while (!struck) {
      await check(20);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    await check(500);
  };
  await Promise.all([
    work(),
    fault.finally(() => {
      struck = true;
    }),
  ]);
}

describe.concurrent('setting up brokers', () => {
  test('gives no port twice, though nothing listens on it yet', async () => {
    const port = await reservePort();
    await expect(reservePort(() => port)).rejects.toThrow('No port is free');
  });

  test('names a route port that is taken', async ({ rig }) => {
    const { port } = await rig.broker();
    const edit = (text: string) => text.replace(/(listen: "127.0.0.1:)\d+/, `$1${port}`);
    await expect(BrokerCluster.start(rig, { size: 1, edit })).rejects.toThrow(/router port.*already in use/);
  });
});

describe.concurrent('on a cluster of three brokers', () => {
  test('a job outlives the node that leads its queue, which is the only one that it was given', async ({
    rig,
    open,
  }) => {
    const cluster = await BrokerCluster.start(rig);
    const worker = rig.worker(cluster.url);
    await (await open(cluster.url, hillJob())).evaluator.close();
    expect(await replicasIn(cluster)).toEqual([3, 3]);
    const leader = cluster.nodes[await cluster.leader()];
    const { check } = await open(leader.url, hillJob());
    await workThrough(
      check,
      Promise.all([leader.kill(), worker.kill()]).then(() => rig.worker(cluster.url)),
    );
  });

  test('a job outlives a rolling restart', async ({ rig, open }) => {
    const cluster = await BrokerCluster.start(rig);
    rig.worker(cluster.url);
    const { check } = await open(cluster.url, hillJob());
    await workThrough(check, cluster.rollingRestart('SIGUSR2'));
  });

  test('--replicas is followed, and streams of one replica gain two more without it', async ({ rig, open }) => {
    const cluster = await BrokerCluster.start(rig);
    rig.worker(cluster.url);
    await (await open(cluster.url, hillJob(), { replicas: 1 })).evaluator.close();
    expect(await replicasIn(cluster)).toEqual([1, 1]);
    await (await open(cluster.url, hillJob())).check(100);
    expect(await replicasIn(cluster)).toEqual([3, 3]);
  });

  test('a queue of one replica is made again when its node has shut down', async ({ rig, open }) => {
    const cluster = await BrokerCluster.start(rig);
    rig.worker(cluster.url);
    const { check } = await open(cluster.url, hillJob(), { replicas: 1 });
    await workThrough(check, cluster.nodes[await cluster.leader()].ended('SIGINT'));
  });

  test('without a majority, the run ends and says so', async ({ rig, open }) => {
    const { nodes } = await BrokerCluster.start(rig);
    await Promise.all([nodes[1].kill(), nodes[2].kill()]);
    await expect(open(nodes[0].url, hillJob(), { waitSeconds: 2 })).rejects.toThrow(/More than half of the JetStream/);
  });
});
