// A broker, workers and a coordinator on this machine, without Docker.
//   npm run cluster -- [WORKERS] [PROBLEM] [flags for solve]
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { usableCores } from '../dist/worker/cpu-count.js';
import { Rig, ROOT } from './support/processes.mjs';

const MAX_WORKERS = 256;

// npm runs scripts in the package's folder, but paths are typed where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
const args = process.argv.slice(2);
const workers = /^\d+$/.test(args[0]) ? Number(args.shift()) : 2;
if (workers < 1 || workers > MAX_WORKERS) {
  console.error(`The number of workers must be from 1 to ${MAX_WORKERS}, but is ${workers}.`);
  process.exit(2);
}
const namesRoad =
  args.some((arg) => /^--(terrain|resume)\b/.test(arg)) || (args.length > 0 && !args[0].startsWith('-'));
if (!namesRoad) args.unshift(join(ROOT, 'examples/first-road.yaml'));

const rig = new Rig();
let coordinator;
// The children are in groups of their own, so that Ctrl-C lets the coordinator save before the others go.
const detached = process.platform !== 'win32';
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(name, () => {
    if (coordinator) coordinator.kill(name === 'SIGHUP' ? 'SIGTERM' : name);
    else rig.close().then(() => process.exit(130));
  });

try {
  // Other users of this machine can reach loopback and read command lines.
  const token = randomBytes(24).toString('hex');
  const config = rig.newPath('nats.conf');
  writeFileSync(config, `authorization { token: "${token}" }`, { mode: 0o600 });
  const broker = await rig.broker({ args: ['-js', '-c', config], spawnOptions: { detached } });
  const env = { ROADFRONT_NATS: broker.url, ROADFRONT_NATS_TOKEN: token };
  const threads = Math.max(1, Math.floor(usableCores() / workers));
  console.error(`Started a broker at ${broker.url}. Workers: ${workers}; threads in each: ${threads}.`);
  for (let i = 0; i < workers; i++) {
    const worker = rig.roadfront(['worker', '--threads', threads], { env, detached });
    worker.done.then((code) => code && console.error(`A worker ended with code ${code}:\n${worker.stderr}`));
  }
  const stdio = ['ignore', 'inherit', 'inherit'];
  coordinator = rig.roadfront(['solve', '--min-workers', workers, ...args], { env, detached, stdio });
  process.exitCode = (await coordinator.done) ?? 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await rig.close();
}
