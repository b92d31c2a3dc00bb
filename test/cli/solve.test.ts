import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readProblem } from '../reference/model.mjs';
import { faults } from '../reference/score.mjs';
import { runCli, tempFolder } from '../support/cli.js';
import { readFront, SMALL_PROBLEM, STORED, smallProblemFolder } from '../support/small-problem.js';

const run = (line: string, cwd: string) => runCli(line.split(' '), { cwd });
const QUICK = '--solver ga --evaluations 600';

describe('solve', () => {
  it('gives the same designs from islands on any threads, and says when they are too few for those', async () => {
    const cwd = smallProblemFolder();
    const line = 'solve road.json --solver ga --islands 2 --evaluations 5000';
    const [one, three] = await Promise.all(
      [1, 3].map((count) => run(`${line} --threads ${count} --out ${count}`, cwd)),
    );
    expect(readFront(cwd, '3').designs).toEqual(readFront(cwd, '1').designs);
    expect(one.stderr).not.toContain('busy');
    expect(three.stderr.match(/cannot keep 3 threads busy.*--islands 9/g)).toHaveLength(1);
    expect((await run('solve --resume --out 1 --islands 9', cwd)).stderr).toContain('begun with --islands 2');
  });

  it('gives the same, true designs on one thread and on two, with every solver', async () => {
    const cwd = smallProblemFolder();
    const line = 'solve road.json --solver all --runs 2 --seed 5 --evaluations 2000 --weights 3';
    const [{ code, stdout, stderr }] = await Promise.all([
      run(`${line} --threads 1 --out one`, cwd),
      run(`${line} --threads 2 --out two`, cwd),
    ]);
    expect(code).toBe(0);
    const [front, other] = [readFront(cwd, 'one'), readFront(cwd, 'two')];
    const untimed = ({ runs }) => runs.map((summary) => ({ ...summary, seconds: 0 }));
    expect(other.designs).toEqual(front.designs);
    expect(untimed(other)).toEqual(untimed(front));

    expect(front.runs.map(({ solver, seed }) => solver + seed).join(' ')).toBe(
      'bilevel5 bilevel6 ga5 ga6 dms5 dms6 ws5 ws6',
    );
    expect(front.evaluations).toBe(front.runs.reduce((sum, { evaluations }) => sum + evaluations, 0));
    expect(front.problem.terrain.path).toBe('../hills.asc');
    const plain = { ...front.problem, terrain: 'hills.asc' };
    writeFileSync(join(cwd, 'plain.json'), JSON.stringify(plain));
    const some = front.designs.filter((_, i) => i % 10 === 0);
    expect(faults(readProblem(join(cwd, 'plain.json')), some)).toEqual([]);

    const rows = readFileSync(join(cwd, 'one/front.csv'), 'utf8').trimEnd().split('\n');
    expect(rows.map((row) => row.split(',', 3).join())).toEqual([
      'design,length,earthworkCost',
      ...front.designs.map(({ length, earthworkCost }, i) => `${i},${length},${earthworkCost}`),
    ]);
    expect(readdirSync(join(cwd, 'one'))).toEqual(['checkpoint.bin', 'front.csv', 'front.json', 'report.html']);
    expect(stdout).toMatch(/Solver +Evaluations +Seconds +Front size +Hypervolume +Range +Dominated\nbilevel /);
    expect(stdout).toMatch(new RegExp(`Shortest +0 .*\nKnee .*\nCheapest +${front.designs.length - 1} `));
    for (const record of stderr.trimEnd().split('\n')) expect(JSON.parse(record)).toHaveProperty('msg');
  });

  it('needs only a terrain and two points, stops by the clock, and makes a folder under runs/', async () => {
    const cwd = smallProblemFolder();
    const line =
      'solve --terrain hills.asc --from 500057,4200308 --to 500352,4200316 --solver ga --seconds 5 --threads 1';
    const { code, stderr } = await run(line, cwd);
    expect([code, stderr]).toEqual([0, expect.stringContaining('terrain.heightUnit')]);
    const [folder] = readdirSync(join(cwd, 'runs'));
    expect(folder).toMatch(/^hills-\d{8}-\d{6}$/);
    expect(readFront(cwd, 'runs', folder).seconds).toBeGreaterThanOrEqual(5);
    expect(readFront(cwd, 'runs', folder).designs.length).toBeGreaterThan(0);
  });

  it('replaces a run only when told to, and then only its own files', async () => {
    const cwd = smallProblemFolder();
    writeFileSync(join(cwd, 'front.json'), 'old');
    const refused = await run(`solve road.json ${QUICK} --out .`, cwd);
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringMatching(/holds a run.*--resume.*--force/)]);
    expect(readFileSync(join(cwd, 'front.json'), 'utf8')).toBe('old');
    expect((await run(`solve road.json ${QUICK} --out . --force`, cwd)).code).toBe(0);
    expect(readFront(cwd).designs.length).toBeGreaterThan(0);
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['hills.asc', 'road.json']));
  });

  it('exits 3 with the limit in the way, and leaves nothing behind', async () => {
    const cwd = smallProblemFolder({ start: [500057, 4200308, 500], end: [500552, 4200316, 900] });
    const { code, stdout, stderr } = await run(`solve road.json ${QUICK} --out out`, cwd);
    expect([code, stdout, stderr]).toEqual([3, '', expect.stringMatching(/grade/i)]);
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });

  it.each([
    ['solve', 2, /needs a problem file, or --terrain/],
    ['solve --terrain hills.asc --from 1,2', 2, /Missing: --to/],
    ['solve road.yaml --from 1,2', 2, /leave out --from/],
    ['solve nothing.yaml', 2, /nothing.yaml/],
    ['solve road.yaml --resume', 2, /--resume needs --out/],
    ['solve road.yaml --resume --force --out x', 2, /only one of them/],
    ['solve road.yaml --out road.yaml/x', 1, /Cannot write to road.yaml\/x/],
  ] as const)('refuses, with no stack trace: %s', async (line, exitCode, message) => {
    const { code, stdout, stderr } = await run(line, STORED);
    expect([code, stdout, stderr]).toEqual([exitCode, '', expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('evaluate and bench', () => {
  const { designs } = readFront(STORED);

  function designsFile(content: object[]): string {
    const path = join(tempFolder(), 'mine.json');
    writeFileSync(path, JSON.stringify({ designs: content }));
    return path;
  }

  it('evaluate prices infeasible designs too, and exits 0', async () => {
    const { points, elevations } = designs[0];
    const steep = { points, elevations: elevations.with(3, elevations[3] + 12) };
    const outside = { points: points.with(0, { x: 0, y: 0, radius: 20 }), elevations };
    const { code, stdout } = await runCli(['evaluate', SMALL_PROBLEM, designsFile([designs[0], steep, outside])]);
    const priced = JSON.parse(stdout).designs;
    expect([code, ...priced.map(({ feasible }) => feasible)]).toEqual([0, true, false, false]);
    expect(priced[0].earthworkCost).toBeCloseTo(designs[0].earthworkCost, 3);
    expect(priced[1].violations).toContainEqual(expect.objectContaining({ limit: 'grade' }));
    expect([priced[1].fill > priced[0].fill, priced[2].fill]).toEqual([true, null]);
  });

  it('evaluate names the design that does not fit', async () => {
    const { code, stderr } = await runCli([
      'evaluate',
      SMALL_PROBLEM,
      designsFile([designs[0], { ...designs[0], elevations: [1] }]),
    ]);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/mine.json: designs\[1\].elevations: .* has 1, .* need 10/),
    ]);
  });

  it("bench reports the designs' true mean cut", async () => {
    const { stdout } = await run('bench road.yaml front.json --seconds 0.1 --threads 1', STORED);
    const { evaluationsPerSecond, meanCut, evaluations, seconds } = JSON.parse(stdout);
    expect(meanCut).toBeCloseTo(designs.reduce((sum, { cut }) => sum + cut, 0) / designs.length, 3);
    expect(evaluationsPerSecond).toBe(evaluations / seconds);
  });

  it('bench makes designs of its own', async () => {
    const { stdout } = await run('bench road.yaml --seconds 0.1', STORED);
    expect(JSON.parse(stdout).meanCut).toBeGreaterThan(0);
  });
});
