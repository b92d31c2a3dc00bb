import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCheckpoint } from '../../dist/coordinator/store/checkpoint.js';
import { loadSite } from '../../dist/formats/site.js';
import { FolderRun } from '../../dist/solving/folder-run.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { runCli, startCli, tempFolder, until } from '../support/cli.js';
import { readFront, STORED, smallProblemFolder } from '../support/small-problem.js';
import { withThreadFaults } from '../support/thread-faults.mjs';

const run = (line: string, cwd: string) => runCli(line.split(' '), { cwd });

/** Starts a run that is too slow to finish soon on any machine, and waits until it has worked and has a front. */
async function startSolving(line: string, cwd: string) {
  const running = startCli([...line.split(' '), '--metrics-port', '0'], { cwd, ...withThreadFaults({ delayMs: 50 }) });
  await until(async () => {
    expect(running.output.code, running.output.stderr).toBeNull();
    const url = running.output.stderr.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0];
    const metrics = url ? await (await fetch(`${url}/metrics`)).text() : '';
    const metric = (name: string) => Number(metrics.match(new RegExp(`^roadfront_${name}\\S* (\\d+)`, 'm'))?.[1]);
    // More than a generation of each run, so that one of them is complete.
    return metric('front_size') > 0 && metric('evaluations_total') > 2 * 120;
  });
  return running;
}

describe('a stopped run', () => {
  it('goes on to the designs of an undisturbed one, after each kind of signal', async () => {
    const cwd = smallProblemFolder();
    const line = 'solve road.json --solver ga --runs 2 --evaluations 36000';
    const calm = run(`${line} --out calm --threads 1`, cwd);
    const resume = 'solve --resume --out stopped';
    let evaluations = 0;
    for (const [start, signal, code] of [
      [`${line} --out stopped --threads 1 --nats-password hunter2`, 'SIGINT', 130],
      [`${line} --out stopped --threads 1 --resume`, 'SIGTERM', 143],
    ] as const) {
      const { child, done } = await startSolving(start, cwd);
      child.kill(signal);
      expect(await done).toMatchObject({ code, stderr: expect.stringContaining(resume) });
      const front = readFront(cwd, 'stopped');
      expect([front.designs.length > 0, front.evaluations > evaluations]).toEqual([true, true]);
      expect(readFileSync(join(cwd, 'stopped/checkpoint.bin'), 'latin1')).not.toContain('hunter2');
      evaluations = front.evaluations;
    }
    const killed = await startSolving(`${resume} --threads 1`, cwd);
    killed.child.kill('SIGKILL');
    await killed.done;

    expect([(await run(`${resume} --threads 2`, cwd)).code, (await calm).code]).toEqual([0, 0]);
    const [stopped, undisturbed] = [readFront(cwd, 'stopped'), readFront(cwd, 'calm')];
    expect(stopped.designs).toEqual(undisturbed.designs);
    expect(stopped.runs.map(({ history }) => history)).toEqual(undisturbed.runs.map(({ history }) => history));
  });

  it('keeps a second run out of its folder while it lives', async () => {
    const cwd = smallProblemFolder();
    await startSolving('solve road.json --solver ga --seconds 100 --threads 1 --out out', cwd);
    const { code, stderr } = await run('solve road.json --force --out out', cwd);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Another run is using out')]);
    expect(existsSync(join(cwd, 'out/checkpoint.bin'))).toBe(true);
  });
});

it('--resume starts a run, rewrites a finished one, and refuses anything that has changed', async () => {
  const cwd = smallProblemFolder();
  const line = 'solve road.json --solver dms --evaluations 500 --resume --out out';
  expect((await run(line, cwd)).code).toBe(0);
  const front = readFront(cwd, 'out');

  const refuses = async (file: string, change: (text: string) => string, message: RegExp, flags = '') => {
    const before = readFileSync(join(cwd, file), 'latin1');
    writeFileSync(join(cwd, file), change(before), 'latin1');
    expect(await run(line + flags, cwd)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    writeFileSync(join(cwd, file), before, 'latin1');
  };
  await refuses(
    'road.json',
    (text) => text.replace('{', '{"costs":{"cut":5},'),
    /problem \(costs\) has changed.*leave out the problem file/,
  );
  await refuses('hills.asc', (text) => text.replace('492.67', '492.68'), /terrain has changed/);
  await refuses('out/checkpoint.bin', (text) => text.slice(0, -1), /damaged/);
  await refuses('road.json', String, /begun with --seed 1/, ' --seed 2');
  // The file's settings are for a new run, and a flag may have overruled them.
  const written = JSON.parse(readFileSync(join(cwd, 'road.json'), 'utf8'));
  writeFileSync(join(cwd, 'road.json'), JSON.stringify({ ...written, search: { seed: 7 } }));
  expect((await run(line, cwd)).code).toBe(0);
  writeFileSync(join(cwd, 'road.json'), JSON.stringify(written));

  rmSync(join(cwd, 'out/front.json'));
  renameSync(join(cwd, 'hills.asc'), join(cwd, 'moved.asc'));
  expect((await run('solve --resume --out out --terrain moved.asc', cwd)).code).toBe(0);
  front.problem.terrain.path = '../moved.asc';
  expect(readFront(cwd, 'out')).toEqual(front);
});

describe('the stored samples', () => {
  const checkpoints = ['.', 'format-2', 'standard', 'format-3'].flatMap((folder) =>
    readdirSync(join(STORED, folder))
      .filter((file) => file.endsWith('.bin'))
      .map((file) => join(folder, file)),
  );

  async function resumeByCommand(cwd: string, out: string): Promise<void> {
    const { code, stderr } = await runCli(['solve', 'road.yaml', '--resume', '--out', out, '--threads', '1'], { cwd });
    expect([code, stderr]).toEqual([0, expect.stringContaining('Resuming')]);
  }

  /** The command's own steps, without the start of a process and a thread. */
  async function resumeHere(folder: string, out: string): Promise<void> {
    const site = await loadSite(join(folder, 'road.yaml'));
    const checkpoint = readCheckpoint(join(out, 'checkpoint.bin'));
    const resumed = await FolderRun.open({ site, settings: {}, out, checkpoint });
    onTestFinished(() => resumed.folder.close());
    const runner = createTaskRunner(site);
    const evaluator = { evaluate: async (tasks) => runner.run(tasks).slice(), threads: () => 1 };
    await resumed.migrate(evaluator, () => {});
    expect(resumed.optimization.seconds).toBeGreaterThan(0);
    await resumed.search(evaluator, new AbortController().signal);
    await resumed.writeResults();
    expect(resumed.optimization.finished).toBe(true);
  }

  it.each(checkpoints)('%s is resumed', async (file) => {
    const out = join(tempFolder(), 'out');
    mkdirSync(out);
    copyFileSync(join(STORED, file), join(out, 'checkpoint.bin'));
    const resume = file.endsWith('bilevel.bin') ? resumeByCommand : resumeHere;
    await resume(file.includes('standard') ? join(STORED, 'standard') : STORED, out);
    const { designs, evaluations } = readFront(out);
    expect(designs.length).toBeGreaterThan(0);
    expect(evaluations).toBeGreaterThan(500);
    // A run that started afresh would pass so far. One that goes on keeps what it had found, and spends only what is left.
    const { settings, optimization } = readCheckpoint(join(STORED, file));
    const state = optimization?.runs[0]?.state;
    if (!state?.incumbent) return;
    expect(evaluations).toBeGreaterThan(state.evaluations);
    expect(evaluations).toBeLessThan(1.25 * settings.evaluations);
    for (const { earthworkCost, utilityCost } of state.front)
      expect(
        designs.some(
          (own) => own.earthworkCost <= 1.000001 * earthworkCost && own.utilityCost <= 1.000001 * utilityCost,
        ),
      ).toBe(true);
  });

  it.each([STORED, join(STORED, 'format-2')])(
    'front.json serves as a problem, and its figures still hold (%#)',
    async (folder) => {
      const { stdout } = await run('evaluate front.json front.json', folder);
      const costs = ({ designs }) => designs.map(({ earthworkCost, length }) => [earthworkCost, length]);
      const expected = costs(readFront(folder)).map((pair) => pair.map((value) => expect.closeTo(value, 3)));
      expect(costs(JSON.parse(stdout))).toEqual(expected);
    },
  );
});
