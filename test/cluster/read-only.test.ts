/** The shipped command lines, in a mount namespace where only the volumes of their manifest can be written. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import type { Rig } from '../../scripts/support/processes.mjs';
import { cached } from '../../src/formats/cache.js';
import { zipOf } from '../support/archive.js';
import { eventually, test } from '../support/broker.js';
import { MAIN, ROOT, tempFolder } from '../support/cli.js';
import { writeLas } from '../support/las.js';
import { readFront } from '../support/small-problem.js';

interface Container {
  args: string[];
  env: Record<string, string>;
  writable: string[];
  cwd: string;
}

const read = (path: string) => readFileSync(join(ROOT, 'deploy', path), 'utf8');
const imageLine = (keyword: string) =>
  read('Dockerfile')
    .match(new RegExp(`^${keyword} .*`, 'gm'))
    .at(-1)
    .split(' ');
const IMAGE = {
  env: Object.fromEntries(
    imageLine('ENV')
      .map((word) => word.split('='))
      .slice(1),
  ),
  cwd: imageLine('WORKDIR')[1],
};

function inCompose(name: string): Container {
  const defaults = read('compose.yaml').replaceAll(/\$\{\w+:[-?](.*?)\}/g, '$1');
  const { command, environment, volumes, working_dir, read_only } = parse(defaults, { merge: true }).services[name];
  expect(read_only).toBe(true);
  return {
    args: Array.isArray(command) ? command : command.split(' '),
    env: environment,
    writable: volumes.filter((volume) => !volume.endsWith(':ro')).map((volume) => volume.split(':')[1]),
    cwd: working_dir ?? IMAGE.cwd,
  };
}

function inKubernetes(name: string): Container {
  const { containers, volumes } = parseAllDocuments(read(`kubernetes/${name}.yaml`))[0].toJS().spec.template.spec;
  const [{ args, env, volumeMounts, securityContext }] = containers;
  expect(securityContext.readOnlyRootFilesystem).toBe(true);
  expect(volumeMounts.map((mount) => mount.name)).toEqual(volumes.map((volume) => volume.name));
  return {
    args,
    env: Object.fromEntries(env.map((variable) => [variable.name, variable.value])),
    writable: volumeMounts.filter(({ readOnly }) => !readOnly).map(({ mountPath }) => mountPath),
    cwd: IMAGE.cwd,
  };
}

/** A folder that stands for a container's root, with a problem on zipped lidar wherever a manifest looks for one. */
function newRoot(rig: Rig): string {
  const root = rig.newPath('root');
  for (const folder of ['tmp', 'home', 'cache', 'problem', 'runs/problem'])
    mkdirSync(join(root, folder), { recursive: true });
  const point = (i: number) => [500_000 + 4 * (i % 30), 4_200_000 + 4 * Math.floor(i / 30), 100 + Math.sin(i), 2];
  const zip = zipOf({ 'ground.las': readFileSync(writeLas(rig.newPath('las'), { count: 900, point })) });
  const problem = { terrain: '../ground.zip', start: [500_020, 4_200_060], end: [500_100, 4_200_060] };
  for (const path of ['problem/first-road.yaml', 'runs/problem/road.yaml']) {
    writeFileSync(join(root, path), JSON.stringify({ ...problem, intersectionPoints: [] }));
    writeFileSync(join(root, path, '../../ground.zip'), zip);
  }
  return root;
}

function start(rig: Rig, { args, env, writable, cwd }: Container, overrides: object) {
  const root = newRoot(rig);
  const inRoot = (text: string) => text?.replace(/^\//, `${root}/`);
  const variables = Object.entries<string>({ HOME: '/home', TMPDIR: '/tmp', ...IMAGE.env, ...env });
  const script = [
    ...['/', ...writable].map((path) => `mount --rbind '${inRoot(path)}' '${inRoot(path)}'`),
    ...['/', root].map((path) => `mount -o remount,bind,ro '${path}'`),
    `cd '${inRoot(cwd)}'`,
    'exec "$@"',
  ].join(' && ');
  const command = ['-rm', 'sh', '-c', script, 'sh', process.execPath, MAIN, ...args.map(inRoot)];
  const own = Object.fromEntries(variables.map(([name, value]) => [name, inRoot(value)]));
  return { root, child: rig.start('unshare', command, { env: { PATH: process.env.PATH, ...own, ...overrides } }) };
}

const hasNamespaces = spawnSync('unshare', ['-rm', 'mount', '-o', 'remount,bind,ro', '/']).status === 0;

describe.concurrent.skipIf(!hasNamespaces)('on a read-only root, zipped lidar is solved', () => {
  test.for([
    ['Compose', inCompose],
    ['Kubernetes', inKubernetes],
  ] as const)('as %s does it', async ([, containerOf], { rig }) => {
    const { url } = await rig.broker({ args: ['-js', '--auth', 't0ken'] });
    const overrides = {
      ROADFRONT_NATS: url,
      ROADFRONT_NATS_TOKEN: 't0ken',
      ROADFRONT_METRICS_HOST: '127.0.0.1',
      ROADFRONT_METRICS_PORT: '0',
      ROADFRONT_THREADS: '1',
      ROADFRONT_SOLVER: 'ga',
      ROADFRONT_EVALUATIONS: '120',
    };
    const worker = start(rig, containerOf('worker'), overrides).child;
    const { root, child } = start(rig, containerOf('coordinator'), overrides);
    await eventually(() => child.stdout.includes('report.html') || !child.running);
    expect(child.stdout).toContain('report.html');
    expect(readFront(root, 'runs/road').designs.length).toBeGreaterThan(0);
    expect(worker.stderr).not.toContain('Cannot keep tiles');
  });
});

it('with no folder to write to, the cache says which variable names one', () => {
  const file = join(tempFolder(), 'file');
  writeFileSync(file, '');
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of ['XDG_CACHE_HOME', 'TMPDIR', 'TEMP']) vi.stubEnv(name, file);
  expect(() => cached('kind', 'key', () => {})).toThrow(/cannot be written \(ENOTDIR\).*Set XDG_CACHE_HOME/);
});
