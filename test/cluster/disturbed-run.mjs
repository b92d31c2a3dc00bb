// A run on a real cluster, and the ways to disturb it. For the tests and for fault-schedules.mjs.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'nats';
import { bytesOf, checksum, decode, encode } from '../../dist/shared/wire/codec.js';
import { Rig, ROOT } from '../../scripts/support/processes.mjs';
import { withThreadFaults } from '../support/thread-faults.mjs';

export const PROBLEM = join(ROOT, 'test/fixtures/vectors/random.json');

/** Of a road, a network or a study, without its times. */
function resultIn(folder) {
  const file = ['study.json', 'network.json', 'front.json'].map((name) => join(folder, name)).find(existsSync);
  const { designs, alternatives, roads, destinations, cases, regret, evaluations } = JSON.parse(readFileSync(file));
  const ofCases = cases?.map((each) => resultIn(join(folder, each.folder)));
  return { designs, alternatives, roads, destinations, cases, ofCases, regret, evaluations };
}

/** The result of a run that has ended well, as text. */
export async function designsOf(coordinator, out, seconds) {
  const code = await coordinator.ended(null, seconds);
  if (code !== 0) throw new Error(`solve ended with ${code}:\n${coordinator.stderr}`);
  return JSON.stringify(resultIn(out));
}

export async function undisturbedDesigns(flags, problem = PROBLEM) {
  const rig = new Rig();
  const out = rig.newPath('out');
  return designsOf(rig.roadfront(['solve', problem, '--threads', 1, '--out', out, ...flags]), out).finally(() =>
    rig.close(),
  );
}

export class DisturbedRun {
  /** `broker` may be a `BrokerCluster`; by default it is a single server. `host` is the coordinator's. */
  static async start(rig, flags, { broker, problem = PROBLEM, host } = {}) {
    broker ??= await rig.broker();
    const run = Object.assign(new DisturbedRun(), { rig, flags, problem, host, out: rig.newPath('out'), broker });
    run.solve();
    return run;
  }

  /** Starts the coordinator, from its checkpoint if it has one. */
  solve() {
    const { rig, flags, problem, host, out, broker } = this;
    this.coordinator = rig.roadfront(['solve', problem, '--nats', broker.url, '--out', out, '--resume', ...flags], {
      host,
    });
  }

  worker(faults = {}, host = undefined) {
    return this.rig.worker(this.broker.url, [], { ...withThreadFaults(faults), host });
  }

  /** Waits for a checkpoint first, so that there is something to resume. */
  async killCoordinator() {
    const savedAt = () => statSync(join(this.out, 'checkpoint.bin')).mtimeMs;
    const before = savedAt();
    while (savedAt() === before && this.coordinator.running) await sleep(50);
    await this.coordinator.kill();
  }

  async restartBroker() {
    await this.broker.kill();
    this.broker = await this.rig.broker({ port: this.broker.port });
  }

  designs(seconds) {
    return designsOf(this.coordinator, this.out, seconds);
  }

  /** Follows each message with a duplicate, a late copy and damaged ones, and each batch with malformed answers. */
  async addNoise(random) {
    const connection = await connect({ servers: this.broker.url.split(','), noEcho: true, reconnect: false });
    const send = (subject, bytes) => connection.isClosed() || connection.publish(subject, bytes);
    const disturb = (_, { subject, data }) => {
      const flipped = Uint8Array.from(data);
      flipped[Math.floor(random() * data.length)] ^= 1 << Math.floor(random() * 8);
      for (const bytes of [data, flipped, data.subarray(0, data.length >> 1), encode({ batch: 'x' })])
        send(subject, bytes);
      setTimeout(send, 300 * random(), subject, data).unref();
      const job = subject.match(/^roadfront\.work\.(\w+)/)?.[1];
      const batch = decode(data)?.batch;
      if (!job || batch === undefined) return;
      for (const records of [[], [9, 1, 0], Array(20_000).fill(2)]) {
        const results = bytesOf(Float64Array.from(records));
        const head = { batch, worker: 'noise', seconds: 0, redelivered: false, offset: 0, totalBytes: results.length };
        send(`roadfront.job.${job}.results`, encode({ ...head, results, checksum: checksum(job, batch, results) }));
      }
    };
    connection.subscribe('roadfront.>', { callback: disturb });
    await connection.flush();
    return () => connection.close();
  }
}

/** Numbers from 0 to 1 that follow from the seed. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
