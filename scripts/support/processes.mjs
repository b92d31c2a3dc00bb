// Real brokers and roadfront processes, for `npm run cluster`, the tests and the benchmarks.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MAIN = join(ROOT, 'dist/cli/main.js');
const LOGGED_LINES = 25;

/** The program's path, or undefined. Debian puts nats-server in /usr/sbin, which is not on a user's PATH. */
export function findProgram(name) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin']
    .flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)])
    .find((path) => existsSync(path));
}

/** Settles as the promise does, or fails in time and names what it waited for. */
export function within(seconds, what, promise) {
  // Made now, so that its stack shows the caller.
  const late = new Error(`Waited ${seconds} s in vain for ${what}.`);
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, 1000 * seconds, late);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A child process whose output is kept. */
export class Child {
  stdout = '';
  stderr = '';
  running = true;

  constructor(command, args, options) {
    this.name = [basename(command), ...args].join(' ');
    this.process = spawn(command, args, options);
    for (const stream of ['stdout', 'stderr'])
      this.process[stream]?.setEncoding('utf8').on('data', (text) => {
        this[stream] += text;
      });
    /** The exit code; null after a signal. */
    this.done = new Promise((resolve) =>
      this.process.on('close', (code) => {
        this.running = false;
        resolve(code);
      }),
    );
  }

  kill(signal = 'SIGKILL') {
    this.process.kill(signal);
    return this.done;
  }

  /** Its exit code. With a signal, that is sent first. */
  ended(signal, seconds = 90) {
    return within(seconds, `the end of ${this.name}`, signal ? this.kill(signal) : this.done);
  }

  /** The first match of a pattern in standard error, once there is one. */
  async says(pattern, seconds = 90) {
    const deadline = performance.now() + 1000 * seconds;
    for (;;) {
      const match = this.stderr.match(pattern);
      if (match) return match;
      if (!this.running) throw new Error(`The process ended without saying ${pattern}:\n${this.stderr}`);
      if (performance.now() > deadline) throw new Error(`${this.name} has not said ${pattern} in ${seconds} s.`);
      await sleep(10);
    }
  }

  /** For a process started with --metrics-port. */
  async metricsAddress() {
    return (await this.says(/Metrics are at http:\/\/([\d.:]+)/))[1];
  }

  /** Each metric's value, summed over its labels. */
  async metrics() {
    const text = await (await fetch(`http://${await this.metricsAddress()}/metrics`)).text();
    const sums = {};
    for (const [, name, value] of text.matchAll(/^(\w+)\{.*\} (\S+)$/gm))
      sums[name] = (sums[name] ?? 0) + Number(value);
    return sums;
  }
}

/** Processes and a scratch folder that end together. */
export class Rig {
  folder = mkdtempSync(join(tmpdir(), 'roadfront-'));
  #children = [];
  #folders = 0;

  newPath(name) {
    return join(this.folder, `${name}-${this.#folders++}`);
  }

  /** On this machine's own network, unless `host` is one from hosts.mjs. */
  start(command, args, { host, ...options } = {}) {
    const [first, ...rest] = host?.commandLine(command, args) ?? [command, ...args];
    const child = new Child(first, rest, options);
    this.#children.push(child);
    return child;
  }

  /** A nats-server with an empty store, on a free port unless one is given. It gains `port` and `url`. */
  async broker({
    address = '127.0.0.1',
    port = -1,
    args = ['-js'],
    store = this.newPath('store'),
    host,
    spawnOptions,
  } = {}) {
    const program = findProgram('nats-server');
    if (!program)
      throw new Error('nats-server is not installed. On Debian or Ubuntu: sudo apt-get install nats-server');
    const where = ['-a', address, '-p', String(port), '-sd', store];
    const broker = this.start(program, [...where, ...args], { host, ...spawnOptions });
    broker.port = Number((await broker.says(/client connections on [\d.]+:(\d+)[\s\S]*Server is ready/))[1]);
    broker.url = `nats://${address}:${broker.port}`;
    return broker;
  }

  /** The built command, unaffected by the caller's own ROADFRONT_ variables. */
  roadfront(args, { env, nodeArgs = [], ...options } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ROADFRONT_'));
    return this.start(process.execPath, [...nodeArgs, MAIN, ...args.map(String)], {
      env: { ...Object.fromEntries(inherited), ...env },
      ...options,
    });
  }

  /** One thread and a cache of its own, unless `args` say otherwise. */
  worker(url, args = [], options = {}) {
    return this.roadfront(
      ['worker', '--nats', url, '--threads', 1, '--cache', this.newPath('cache'), ...args],
      options,
    );
  }

  /** The last lines that each process has logged. */
  get logs() {
    const tail = ({ name, running, stderr }) => [
      `--- ${name} (${running ? 'running' : 'ended'})`,
      ...stderr.trimEnd().split('\n').slice(-LOGGED_LINES),
    ];
    return this.#children.flatMap(tail).join('\n');
  }

  async close() {
    await Promise.all(this.#children.map((child) => child.kill()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}
