// Runs seeded random schedules of faults on a real cluster, and checks that none changes the designs. Too slow for CI.
// Odd seeds have one broker, and even seeds three.
//   node test/cluster/fault-schedules.mjs [COUNT = 50] [FIRST_SEED = 1] [AT_ONCE = 3]
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Rig } from '../../scripts/support/processes.mjs';
import { BrokerCluster } from '../support/broker-cluster.mjs';
import { DisturbedRun, seededRandom, undisturbedDesigns } from './disturbed-run.mjs';

const [count = 50, firstSeed = 1, atOnce = 3] = process.argv.slice(2).map(Number);
const FLAGS = ['--solver', 'all', '--evaluations', 8000];
const FAULTS_IN_A_SCHEDULE = 4;
const TIME_LIMIT_MS = 240_000;
/** Added to each batch while faults are still to come, so that the run outlasts them. */
const DELAY_MS = 100;

function freeze(child, ms) {
  child.kill('SIGSTOP');
  return sleep(ms, undefined, { ref: false }).then(() => void child.kill('SIGCONT'));
}

function brokerFaultsFor(run, random) {
  if (!(run.broker instanceof BrokerCluster))
    return {
      'broker restarted': () => run.restartBroker(),
      'broker frozen': () => freeze(run.broker, 12_000 * random()),
    };
  const cluster = run.broker;
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  // A killed node stays down until the next of these faults, so that there is always a majority.
  const afterRepair = async (strike) => {
    for (const [node, { running }] of cluster.nodes.entries()) if (!running) await cluster.startNode(node);
    await cluster.untilCaughtUp();
    await strike();
  };
  // A node of nats-server 2.9 may never catch up. The run must then end well all the same.
  const whole = (strike) => () => Promise.race([afterRepair(strike), run.coordinator.done]);
  return {
    'broker node killed': whole(() => pick(cluster.nodes).kill()),
    'leading broker node killed': whole(async () => cluster.nodes[await cluster.leader()].kill()),
    'broker node frozen': whole(() => freeze(pick(cluster.nodes), 12_000 * random())),
    'rolling restart': whole(() => cluster.rollingRestart(pick(['SIGUSR2', 'SIGINT']), { emptyStore: random() < 0.5 })),
  };
}

function faultsFor(run, random, delayUntil) {
  const crashIf = run.rig.newPath('crash');
  const newWorker = () => run.worker({ delayMs: DELAY_MS, delayUntil, crashIf });
  const workers = [newWorker(), newWorker()];
  const pick = () => Math.floor(random() * workers.length);
  const replace = (i, signal) => {
    workers[i].kill('SIGCONT');
    workers[i].kill(signal);
    workers[i] = newWorker();
  };
  return {
    'worker killed': () => replace(pick(), 'SIGKILL'),
    'worker drained': () => replace(pick(), 'SIGTERM'),
    'worker frozen': () => void freeze(workers[pick()], 15_000 * random()),
    'thread crash': () => writeFileSync(crashIf, ''),
    ...brokerFaultsFor(run, random),
    async 'all workers gone'() {
      await Promise.all(workers.splice(0).map((worker) => worker.kill()));
      await sleep(8000 * random());
      workers.push(newWorker());
    },
    async noise() {
      const stop = await run.addNoise(seededRandom(Math.floor(random() * 1e9)));
      await sleep(1000);
      await stop();
    },
    async 'coordinator killed'() {
      await run.coordinator.kill();
      run.solve();
      await run.coordinator.says(/Solving|Resuming/);
    },
  };
}

async function runSchedule(rig, seed, struck) {
  const random = seededRandom(seed);
  const run = await DisturbedRun.start(rig, FLAGS, {
    broker: seed % 2 === 0 ? await BrokerCluster.start(rig) : undefined,
  });
  const allStruck = rig.newPath('struck');
  const faults = Object.entries(faultsFor(run, random, allStruck));
  await run.coordinator.says(/Solving/);
  while (struck.length < FAULTS_IN_A_SCHEDULE) {
    await sleep(3000 * random());
    const [name, strike] = faults[Math.floor(random() * faults.length)];
    if (!run.coordinator.running) break;
    struck.push(name);
    await strike();
  }
  writeFileSync(allStruck, '');
  return run.designs(TIME_LIMIT_MS / 1000);
}

const undisturbed = await undisturbedDesigns(FLAGS);
const seeds = Array.from({ length: count }, (_, i) => firstSeed + i);
let failures = 0;
let faults = 0;

async function consumer() {
  for (let seed = seeds.shift(); seed !== undefined; seed = seeds.shift()) {
    const rig = new Rig();
    const struck = [];
    const verdict = await Promise.race([
      runSchedule(rig, seed, struck).then((designs) => (designs === undisturbed ? 'same' : 'OTHER DESIGNS')),
      sleep(TIME_LIMIT_MS, 'NO END', { ref: false }),
    ]).catch((error) => `FAILED: ${error.message}`);
    await rig.close();
    if (verdict !== 'same') failures++;
    faults += struck.length;
    console.log(`seed ${seed}: ${verdict} (${struck.join(', ')})`);
  }
}

await Promise.all(Array.from({ length: atOnce }, consumer));
console.log(`${count - failures} of ${count} schedules gave the same designs, with ${faults} faults in all.`);
process.exitCode = failures > 0 ? 1 : 0;
