// A coordinator, a broker and one single-threaded worker against one local thread; and what a dead worker costs.
import { setTimeout as sleep } from 'node:timers/promises';
import { Rig } from '../scripts/support/processes.mjs';
import { benchRate, medians, PROBLEM, rounded, solved, solveRate } from './support/rates.mjs';

async function compareRates(rig, url) {
  const worker = rig.worker(url);
  const cases = {
    bilevel: solveRate(rig, ['--solver', 'bilevel', '--seconds', 5]),
    'ga, 1 run': solveRate(rig, ['--solver', 'ga']),
    'ga, 10 runs': solveRate(rig, ['--solver', 'ga', '--runs', 10]),
    bench: benchRate(rig),
  };
  const table = {};
  for (const [name, rate] of Object.entries(cases)) {
    const [local, remote] = await medians([() => rate(['--threads', 1]), () => rate(['--nats', url])]);
    table[name] = { 'evaluations/s, local': Math.round(local), 'NATS / local': rounded(remote / local) };
  }
  await worker.kill('SIGTERM');
  console.table(table);
}

/** One `ga` run, which stands still while any batch is missing, against the same run on the survivor alone. */
async function measureDelays(rig, url) {
  const flags = ['--nats', url, '--solver', 'ga', '--evaluations', 200_000];
  rig.worker(url);
  const alone = (await solved(rig, flags)).seconds;
  const table = {};
  for (const signal of ['SIGKILL', 'SIGSTOP']) {
    const victim = rig.worker(url);
    const run = solved(rig, [...flags, '--min-workers', 2]);
    await victim.says(/Took job/);
    await sleep(250 * alone);
    victim.kill(signal);
    table[`one of two workers gets ${signal}`] = { 'delay, s': rounded((await run).seconds - alone, 1) };
    await victim.kill();
  }
  console.table(table);
}

const rig = new Rig();
try {
  const { url } = await rig.broker();
  console.log(PROBLEM);
  await compareRates(rig, url);
  await measureDelays(rig, url);
} finally {
  await rig.close();
}
