// Checks the promises to users of an earlier release, against that release itself: a run that it began and that was
// interrupted goes on here to its budget, and its flags, metrics and results' fields are all still there.
//   [KINDS=survey,ga] [BUDGET=20000] node scripts/check-release.mjs PATH_OF_A_BUILT_RELEASE [PROBLEM...]
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Rig, ROOT } from './support/processes.mjs';

const COMMANDS = ['solve', 'coordinator', 'init', 'inspect', 'evaluate', 'export', 'worker', 'bench'];
const KINDS = process.env.KINDS?.split(',') ?? ['survey', 'bilevel', 'ga', 'dms', 'ws'];
const BUDGET = Number(process.env.BUDGET ?? 20_000);

if (process.argv.length < 3) {
  console.error('This needs the path of a built release.');
  process.exit(2);
}
const [release, ...asked] = process.argv.slice(2).map((path) => resolve(path));
const problems = asked.length > 0 ? asked : [join(release, 'examples/first-road.yaml')];
const { readCheckpoint } = await import(pathToFileURL(join(release, 'dist/coordinator/store/checkpoint.js')));

const rig = new Rig();
const start = (root, args) => rig.start(process.execPath, [join(root, 'dist/cli/main.js'), ...args.map(String)]);
const frontIn = (out) => JSON.parse(readFileSync(join(out, 'front.json'), 'utf8'));

function report(isKept, text) {
  console.log(`${isKept ? 'ok  ' : 'FAIL'} ${text}`);
  if (!isKept) process.exitCode = 1;
}

async function printed(root, args) {
  const child = start(root, args);
  if ((await child.done) !== 0) throw new Error(`${args.join(' ')}: ${child.stderr}`);
  return child.stdout;
}

/** Reports what `namesOf` finds in the release and not here. */
async function compareNames(what, namesOf) {
  const [before, now] = [new Set(await namesOf(release)), new Set(await namesOf(ROOT))];
  const missing = [...before].filter((name) => !now.has(name));
  report(before.size > 0 && missing.length === 0, `${what}: ${before.size}, missing: ${missing.join(' ') || 'none'}`);
}

function fieldsOf(value, path = '') {
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([key, inner]) =>
    fieldsOf(inner, Array.isArray(value) ? path : `${path}.${key}`),
  );
}

/** The names and labels of a coordinator's and a worker's metrics, once they have done some work. */
async function metricsOf(root) {
  const broker = await rig.broker();
  const flags = ['--nats', broker.url, '--metrics-port', 0];
  const worker = start(root, ['worker', ...flags, '--threads', 1, '--cache', rig.newPath('cache')]);
  const solve = start(root, ['solve', problems[0], ...flags, '--seconds', 600, '--out', rig.newPath('out')]);
  while (!((await solve.metrics()).roadfront_front_size > 0)) await sleep(50);
  const names = [];
  for (const child of [solve, worker]) {
    const text = await (await fetch(`http://${await child.metricsAddress()}/metrics`)).text();
    names.push(...text.match(/^# TYPE roadfront_.*/gm));
    for (const [, name, labels] of text.matchAll(/^(roadfront_\w+)\{(.*)\}/gm))
      names.push(...labels.match(/\w+(?==")/g).map((label) => `${name}{${label}}`));
  }
  await Promise.all([solve, worker, broker].map((child) => child.kill()));
  return names;
}

async function compareInterfaces() {
  for (const command of COMMANDS)
    await compareNames(`flags of ${command}`, async (root) =>
      (await printed(root, [command, '--help'])).match(/--[a-z][a-z-]+/g),
    );
  await compareNames('metrics and their labels', metricsOf);
  await compareNames('exports of the library', async (root) =>
    Object.keys(await import(pathToFileURL(join(root, 'dist/index.js')))),
  );
  const out = (root) => join(rig.folder, root === release ? 'before' : 'now');
  await compareNames('fields of front.json', async (root) => {
    await printed(root, ['solve', problems[0], '--solver', 'all', '--evaluations', 2000, '--out', out(root)]);
    return fieldsOf(frontIn(out(root)));
  });
  await compareNames('columns of front.csv, in place', (root) =>
    readFileSync(join(out(root), 'front.csv'), 'utf8')
      .split(/\r?\n/)[0]
      .split(',')
      .map((name, column) => `${column}:${name}`),
  );
  const front = join(out(release), 'front.json');
  for (const args of [
    ['evaluate', front, front],
    ['bench', problems[0], front, '--seconds', 0.2, '--threads', 1],
  ])
    await compareNames(`fields of ${args[0]}`, async (root) => fieldsOf(JSON.parse(await printed(root, args))));
  await compareNames('fields of a GeoJSON export', async (root) =>
    fieldsOf(JSON.parse(await printed(root, ['export', front, '--design', 'knee', '--format', 'geojson']))),
  );
}

/** The release's run, stopped by Ctrl-C after a quarter of its budget, or killed in its survey. */
async function interrupted(problem, kind) {
  const out = rig.newPath('out');
  const solver = kind === 'survey' ? 'bilevel' : kind;
  const flags = ['--solver', solver, '--evaluations', BUDGET, '--threads', 1, '--metrics-port', 0, '--out', out];
  const child = start(release, ['solve', problem, ...flags]);
  const isDue = async () =>
    kind === 'survey'
      ? existsSync(join(out, 'checkpoint.bin'))
      : (await child.metrics()).roadfront_evaluations_total > BUDGET / 4;
  while (child.running && !(await isDue().catch(() => false))) await sleep(20);
  const code = await child.kill(kind === 'survey' ? 'SIGKILL' : 'SIGINT');
  return { out, code };
}

async function checkResuming(problem, kind) {
  const { out, code } = await interrupted(problem, kind);
  if (code === 2 || code === 3) return console.log(`--   ${problem}: the release does not solve it`);
  // The release's own reader, which up to format 2 calls it a study.
  const { study, optimization = study } = readCheckpoint(join(out, 'checkpoint.bin'));
  const spent = optimization.runs[0]?.state?.evaluations ?? 0;
  const wasMidway = kind === 'survey' ? !optimization.survey : code === 130 && spent > 0 && spent < BUDGET;
  const shown = kind === 'survey' ? 0 : frontIn(out).designs.length;
  if (kind !== 'survey' && shown === 0) return console.log(`--   ${problem} ${kind}: the release has found no design`);

  for (const given of [[], [problem]]) {
    const what = `${problem} ${kind}, ${given.length > 0 ? 'with' : 'without'} the problem file`;
    const copy = rig.newPath('out');
    cpSync(out, copy, { recursive: true });
    const resumed = start(ROOT, ['solve', ...given, '--resume', '--out', copy, '--threads', 1]);
    if ((await resumed.done) !== 0) {
      report(false, `${what}: ${resumed.stderr}`);
      continue;
    }
    const { designs, runs } = frontIn(copy);
    const notes = resumed.stderr.match(/(?<="msg":")[^"]*(earlier release|priced again|no design yet)[^"]*/g) ?? [];
    const isNoneLost = Number(resumed.stderr.match(/priced again: (\d+)/)?.[1] ?? 0) >= shown;
    // A descent ends when it finds nothing more.
    const isSpent = runs[0].evaluations >= (kind === 'ws' ? spent + 1 : BUDGET);
    report(
      wasMidway && isSpent && isNoneLost && designs.length > 0 && notes.length > 0,
      `${what}: ${spent} to ${runs[0].evaluations} evaluations, ${shown} to ${designs.length} designs. ${notes.join(' ')}`,
    );
  }
}

try {
  if (asked.length === 0) await compareInterfaces();
  for (const problem of problems) for (const kind of KINDS) await checkResuming(problem, kind);
} finally {
  await rig.close();
}
