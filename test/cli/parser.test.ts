import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/shared/errors.js';
import { ROOT, runCli, startCli } from '../support/cli.js';
import { parseOnly } from '../support/parse-only.js';
import { SMALL_PROBLEM, STORED } from '../support/small-problem.js';

const parse = (line: string, env = {}) => parseOnly(line.split(' '), env);

describe('flags', () => {
  it('are read as what they mean', async () => {
    expect(await parse('coordinator 007 --seed 0 --seconds 1.5 --evaluations 1e5 --weights 11 --force')).toMatchObject({
      problem: '007',
      seed: 0,
      seconds: 1.5,
      evaluations: 100_000,
      weights: 11,
      force: true,
    });
    expect((await parse('solve --weights 0,0.5,1')).weights).toEqual([0, 0.5, 1]);
    expect((await parse('solve --weights 1.0')).weights).toEqual([1]);
  });

  it('take negative coordinates', async () => {
    expect(await parse('solve --from -84.3,36.6 --to=-.5,-2')).toMatchObject({ from: '-84.3,36.6', to: '-.5,-2' });
  });

  it('take the last of repeated values, unless they are lists', async () => {
    expect(await parse('solve --min-workers 2 --min-workers 1 --out a --out b')).toMatchObject({
      minWorkers: 1,
      out: 'b',
    });
    expect((await parse('inspect --at 1,2 --at -3,4 hills.tif')).at).toEqual(['1,2', '-3,4']);
  });

  it.each([
    ['solve --solver nsga', /--solver must be bilevel, ga, dms, ws or all, but is "nsga"/],
    ['solve --seconds 10s', /--seconds must be a number .* "10s"/],
    ['solve --evaluations 51,000', /--evaluations must be a whole number .* "51,000"/],
    ['solve --runs -1', /--runs must be/],
    ['solve --threads 0', /--threads must be/],
    ['solve --tolerance 0', /--tolerance must be/],
    ['solve --weights 0.5,2', /--weights must be/],
    ['solve --weights 1', /--weights must be a count from 2/],
    ['solve --seed', /following: seed/],
    ['solve --no-out', /--out takes a value/],
    ['solve a.yaml --sedd 1', /Unknown argument: sedd.\nSee "roadfront solve --help"/],
    ['solve a.yaml b.yaml', /b.yaml/],
    ['evaluate a.yaml', /roadfront evaluate <problem> <designs>/],
    ['solv', /Did you mean solve/],
  ])('refuse: %s', async (line, message) => {
    await expect(parse(line)).rejects.toThrow(InputError);
    await expect(parse(line)).rejects.toThrow(message);
  });
});

describe('the environment', () => {
  const env = { ROADFRONT_MIN_WORKERS: '3', ROADFRONT_SEED: '4', ROADFRONT_RESUME: '1', ROADFRONT_OUT: '' };

  it('sets flags that the command line leaves out', async () => {
    const flags = await parse('solve --seed 5', env);
    expect(flags).toMatchObject({ minWorkers: 3, seed: 5, resume: true });
    expect(flags.out).toBeUndefined();
    expect((await parse('solve --no-resume', env)).resume).toBe(false);
  });

  it("is ignored where it names no flag of the command's own", async () => {
    const injected = { ROADFRONT_NATS_PORT: 'tcp://host:4222', ROADFRONT_VERSION: '2', ROADFRONT_PROBLEM: 'x' };
    expect((await parse('solve', injected)).problem).toBeUndefined();
    expect(await parse('evaluate a b', { ...injected, ROADFRONT_SEED: 'x' })).not.toHaveProperty('seed');
  });
});

describe('the process', () => {
  it('names the variable that holds a bad value', async () => {
    const { code, stderr } = await runCli(['solve'], { env: { ROADFRONT_RUNS: 'many' } });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^roadfront: ROADFRONT_RUNS .* "many"/)]);
  });

  it('prints its version', async () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(await runCli(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('has the same help ready as yargs would print', async () => {
    const [ready, laidOut] = await Promise.all([runCli(['solve', '--help']), runCli(['solve', 'a.yaml', '--help'])]);
    expect(ready.stdout).toContain('--min-workers');
    expect(ready).toEqual(laidOut);
  });

  it('ends quietly when its reader has gone', async () => {
    const { child, done } = startCli(['evaluate', SMALL_PROBLEM, join(STORED, 'front.json')]);
    child.stdout?.destroy();
    expect(await done).toMatchObject({ code: 0, stderr: '' });
  });
});
