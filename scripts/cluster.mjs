// A broker, workers and a coordinator on this machine, without Docker. Any of the four flags gives each a host of its own.
//   npm run cluster -- [WORKERS] [PROBLEM] [--hosts] [--delay MS] [--loss PERCENT] [--cut HOST:AFTER:SECONDS]... [flags for solve]
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { usableCores } from '../dist/worker/cpu-count.js';
import { readArguments } from './support/cluster-arguments.mjs';
import { Hosts } from './support/hosts.mjs';
import { Rig } from './support/processes.mjs';

// npm runs scripts in the package's folder, but paths are typed where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
let plan;
try {
  plan = readArguments(process.argv.slice(2));
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
const { workers, links, cuts, solve } = plan;

const rig = new Rig();
const over = new AbortController();
const { signal } = over;
let coordinator;
// The children are in groups of their own, so that Ctrl-C lets the coordinator save before the others go.
const detached = process.platform !== 'win32';
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(name, () => {
    if (coordinator) coordinator.kill(name === 'SIGHUP' ? 'SIGTERM' : name);
    else over.abort();
  });

async function cutInTime(hosts, hostsByName, { host, after, seconds }) {
  await sleep(1000 * after, undefined, { signal });
  const reconnect = await hosts.cut(hostsByName.get(host));
  console.error(`${host} is cut off for ${seconds} s.`);
  await sleep(1000 * seconds, undefined, { signal });
  await reconnect();
  console.error(`${host} is connected again.`);
}

try {
  const hosts = links && (await Hosts.start(rig, links));
  const hostsByName = new Map([['broker', hosts?.broker]]);
  for (const name of hosts ? ['coordinator', ...workers] : []) {
    signal.throwIfAborted();
    hostsByName.set(name, await hosts.add(name, name === 'coordinator' ? { sees: 'all' } : {}));
  }
  const on = (name) => ({ detached, host: hostsByName.get(name) });

  // Other users of this machine can reach loopback and read command lines.
  const token = randomBytes(24).toString('hex');
  const config = join(hosts?.broker.folder ?? rig.folder, 'nats.conf');
  writeFileSync(config, `authorization { token: "${token}" }`, { mode: 0o600 });
  const broker = await rig.broker({ ...hosts?.brokerOptions, args: ['-js', '-c', config], spawnOptions: { detached } });
  signal.throwIfAborted();
  const env = { ROADFRONT_NATS: broker.url, ROADFRONT_NATS_TOKEN: token };
  const threads = Math.max(1, Math.floor(usableCores() / workers.length));
  console.error(`Started a broker at ${broker.url}. Workers: ${workers.length}; threads in each: ${threads}.`);
  if (links)
    console.error(
      `Each has a host of its own. Links add ${links.delayMs} ms and lose ${links.lossPercent}%, each way.`,
    );
  for (const name of workers) {
    const worker = rig.roadfront(['worker', '--threads', threads], { env, ...on(name) });
    worker.done.then((code) => code && console.error(`A worker ended with code ${code}:\n${worker.stderr}`));
  }
  const stdio = ['ignore', 'inherit', 'inherit'];
  coordinator = rig.roadfront(['solve', '--min-workers', workers.length, ...solve], {
    env,
    stdio,
    ...on('coordinator'),
  });
  const cutting = Promise.all(cuts.map((cut) => cutInTime(hosts, hostsByName, cut)));
  process.exitCode = (await Promise.race([coordinator.done, cutting.then(() => coordinator.done)])) ?? 1;
  if (links?.lossPercent > 0) {
    const { sent, lost } = hosts.packets;
    console.error(`The links lost ${lost} of ${sent} packets.`);
  }
} catch (error) {
  if (!signal.aborted) console.error(error.message);
  process.exitCode = signal.aborted ? 130 : 1;
} finally {
  over.abort();
  await rig.close();
}
