// What the faults of a cluster of three real brokers cost a run. One `ga` run stands still while any batch is missing,
// so the delay is the time in which the coordinator accepts no result. Workers are slowed, to keep the machine idle.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Rig } from '../scripts/support/processes.mjs';
import { DisturbedRun, undisturbedDesigns } from '../test/cluster/disturbed-run.mjs';
import { BrokerCluster } from '../test/support/broker-cluster.mjs';
import { rounded } from './support/rates.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const FLAGS = ['--solver', 'ga', '--evaluations', 50_000];
const BATCH_MS = 200;
/** Longer than a batch takes, even on a busy machine. */
const LEAST_STALL_MS = 1000;
/** A fault is over when results have come for this long without a stall. */
const CALM_MS = 8000;

const afterLeader = (step, signal) => async (cluster) =>
  void cluster.nodes[((await cluster.leader()) + step) % 3].kill(signal);
const FAULTS = {
  "the queue's leader is killed": afterLeader(0, 'SIGKILL'),
  'the second node is killed': afterLeader(1, 'SIGKILL'),
  'the third node is killed': afterLeader(2, 'SIGKILL'),
  "the queue's leader freezes": afterLeader(0, 'SIGSTOP'),
  'rolling restart, by lame-duck mode': (cluster) => cluster.rollingRestart('SIGUSR2'),
  'rolling restart, onto empty stores': (cluster) => cluster.rollingRestart('SIGINT', { emptyStore: true }),
};

async function stalledSeconds(coordinator, fault) {
  let [stalled, evaluations, changedAt, calmSince] = [0, 0, performance.now(), Number.POSITIVE_INFINITY];
  fault.then(() => {
    calmSince = performance.now();
  });
  while (changedAt - calmSince < CALM_MS) {
    await sleep(250);
    const latest = (await coordinator.metrics()).roadfront_evaluations_total;
    if (latest === evaluations) continue;
    const now = performance.now();
    if (now - changedAt > LEAST_STALL_MS) [stalled, calmSince] = [stalled + now - changedAt, Math.max(calmSince, now)];
    [evaluations, changedAt] = [latest, now];
  }
  return stalled / 1000;
}

async function measure(strike) {
  const rig = new Rig();
  try {
    const cluster = await BrokerCluster.start(rig);
    const run = await DisturbedRun.start(rig, [...FLAGS, '--min-workers', 2, '--metrics-port', 0], { broker: cluster });
    const delayUntil = rig.newPath('over');
    for (const _ of [1, 2]) run.worker({ delayMs: BATCH_MS, delayUntil });
    await run.coordinator.says(/Solving/);
    await sleep(2000);
    const seconds = await stalledSeconds(run.coordinator, strike(cluster));
    writeFileSync(delayUntil, '');
    return { seconds, designs: await run.designs(3600) };
  } finally {
    await rig.close();
  }
}

const undisturbed = await undisturbedDesigns(FLAGS);
const table = {};
for (const [name, strike] of Object.entries(FAULTS)) {
  const runs = await Promise.all(Array.from({ length: ROUNDS }, () => measure(strike)));
  const delays = runs.map(({ seconds }) => rounded(seconds, 1)).sort((a, b) => a - b);
  const same = runs.filter(({ designs }) => designs === undisturbed).length;
  table[name] = {
    'median delay, s': delays[ROUNDS >> 1],
    'longest, s': delays.at(-1),
    'same designs': `${same} of ${ROUNDS}`,
  };
}
console.table(table);
