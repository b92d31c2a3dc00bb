import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { siteFromProblem } from '../../dist/formats/site.js';
import { siteOfJob } from '../../dist/formats/study/site.js';
import { CaseTableWriter, caseIn, caseOf } from '../../dist/shared/cases.js';
import { descriptionPieces, readDescription } from '../../dist/shared/wire/job-description.js';
import { ROOT, tempFolder } from '../support/cli.js';

const ring = Array.from({ length: 500 }, (_, i) => [
  500200 + 20 * Math.cos((i * Math.PI) / 250),
  4200080 + 20 * Math.sin((i * Math.PI) / 250),
]);
const ROAD = {
  standard: 'forest',
  terrain: join(ROOT, 'test/fixtures/vectors/hills.asc'),
  start: [500100, 4200180],
  end: [500310, 4200260],
  zones: [{ polygons: ring, costPerMeter: 5 }],
};
const load = (study, folder = '.', more = {}) => siteOfJob({ ...ROAD, ...more, study }, folder, { file: 'road.yaml' });
const described = ({ problem, terrain: { grid } }) =>
  descriptionPieces({ problem, terrain: { grid, tiles: [], hashes: [] } });

describe('the cases', () => {
  it('are the problems that their own files would give, and come back from the stored form', async () => {
    const site = await load({
      vary: { 'limits.designSpeed': [30, 50], 'zones[0].costPerMeter': [1, 9] },
      cases: [
        {
          name: 'elsewhere',
          set: { standard: 'rural', 'structures.tunnel': 'none', end: [500300, 4200300], zones: null },
        },
        { set: {} },
      ],
    });
    expect(site.study.cases.map(({ name }) => name).slice(3)).toEqual([
      'limits.designSpeed=50, zones[0].costPerMeter=9',
      'elsewhere',
      'unchanged',
    ]);
    const alone = {
      3: { ...ROAD, limits: { designSpeed: 50 }, zones: [{ polygons: ring, costPerMeter: 9 }] },
      4: { ...ROAD, standard: 'rural', structures: { tunnel: 'none' }, end: [500300, 4200300], zones: [] },
      5: ROAD,
    };
    const again = await siteOfJob(JSON.parse(JSON.stringify(site.stored('.'))), '.');
    expect([again.problem, again.study.cases]).toEqual([site.problem, site.study.cases]);
    for (const [index, problem] of Object.entries(alone)) {
      const [own, expected] = [site.study.siteOf(Number(index)), await siteFromProblem(problem, '.')];
      expect([own.problem, own.stored('/runs')]).toEqual([expected.problem, expected.stored('/runs')]);
    }
  });

  it('reach a worker with their zones once, and checked', async () => {
    const [one, many] = await Promise.all(
      [1, 40].map((count) => load({ vary: { 'zones[0].costPerMeter': Array.from({ length: count }, (_, i) => i) } })),
    );
    expect(described(many)[0].length).toBeLessThan(1.2 * described(one)[0].length);
    expect(caseOf(readDescription(described(many)).problem, 39)).toEqual(many.study.siteOf(39).problem);
    many.problem.study.differences[7][1] = 'dear';
    expect(() => readDescription(described(many))).toThrow('a case of the study is not a problem');
  });

  it('have the tiles of them all', async () => {
    const terrain = { path: ROAD.terrain, cellSize: 0.15 };
    const narrow = { terrain, corridorWidth: 10, zones: [], end: [500110, 4200190], section: { maxReach: 2 } };
    const far = { start: [500300, 4200300], end: [500310, 4200310] };
    const site = await load({ cases: [{ set: {} }, { set: far }] }, '.', narrow);
    const alone = await Promise.all([{}, far].map((ends) => siteFromProblem({ ...ROAD, ...narrow, ...ends }, '.')));
    expect(site.terrain.tiles.length).toBeGreaterThan(alone[0].terrain.tiles.length);
    expect(new Set(site.terrain.tiles)).toEqual(new Set(alone.flatMap((own) => own.terrain.tiles)));
  });

  it.each([
    'name,costs.cut,end,zones[0].avoid\r\nA,4.5,"[500300, 4200300]",TRUE\r\n,,,\r\n007,,,\r\n',
    '\ufeffsep=;\nName; costs.cut ;end;zones[0].avoid\nA;4,5;[500300, 4200300];true\n# a comment\n007',
  ])('may be a table: %j', async (text) => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'cases.csv'), text);
    expect((await load({ cases: 'cases.csv' }, folder)).study.cases).toEqual([
      { name: 'A', set: { 'costs.cut': 4.5, end: [500300, 4200300], 'zones[0].avoid': true } },
      { name: '007', set: {} },
    ]);
  });

  it('are any content, as differences from any other', () => {
    const content = fc.dictionary(
      fc.constantFrom('a', 'b', 'c'),
      fc.jsonValue({ maxDepth: 3, stringUnit: fc.constantFrom('x', 'y') }),
    );
    const comesBack = (all) => {
      const writer = new CaseTableWriter(all[0]);
      for (const each of all) writer.add(each);
      const text = (value) => JSON.parse(JSON.stringify(value));
      expect(text(all.map((_, index) => caseIn(all[0], writer.table, index)))).toEqual(text(all));
    };
    fc.assert(fc.property(fc.array(content, { minLength: 1, maxLength: 4 }), comesBack), { seed: 1, numRuns: 200 });
  });
});

describe('a fault names the case and the key', () => {
  const hundred = Array.from({ length: 101 }, (_, i) => i);
  it.each([
    [{ vary: { 'costs.cut': [1, -2] } }, 'road.yaml: in the case "costs.cut=-2": costs.cut is -2, but must be'],
    [{ cases: [{ name: 'B', set: { 'costs.rok': 1 } }] }, /case "B": the key "rok" in costs .* Did you mean rock/],
    [{ cases: [{}, { name: 'B', set: { end: [1, 2] } }] }, /case "B": end is \[1, 2\]/],
    [
      { cases: [{ name: 'B', set: { 'zones[1].avoid': true } }] },
      'case "B": zones[1].avoid cannot be set, since zones has no entry 1',
    ],
    [{ cases: [{ name: 'B', set: { 'standard.x': 1 } }] }, 'standard.x cannot be set, since standard is "forest"'],
    [{ cases: [{ name: 'B', set: { standard: null } }] }, 'case "B": standard is missing; a study needs one'],
    [{ cases: [{ name: 'B' }, { name: 'B' }] }, 'two cases are called "B"'],
    [{ vary: { 'terrain.cellSize': [1] } }, 'study.vary: terrain.cellSize cannot vary'],
    [{ vary: { '__proto__.x': [1] } }, 'is not a key'],
    [{ vary: { 'costs.cut': 4 } }, 'study.vary.costs.cut is 4, but must be a list'],
    [{ vary: { 'costs.cut': hundred, 'costs.fill': hundred } }, 'study has 10201 cases, but may have 10000 at most'],
    [{ cases: 'none.csv' }, 'there is no file none.csv'],
    [{}, 'study has no case'],
  ])('%j', async (study, message) => {
    await expect(load(study)).rejects.toThrow(message);
  });

  it.each([
    ['end\n[500300, 4200300]', 'line 2 is "[500300, 4200300]", but a cell is in a column with no key'],
    ['costs.cut;costs.fill\n1.200;1\n2;4,5', 'the point of "1.200" may set thousands apart'],
    ['costs.cut;costs.fill\n1,200;1', 'may have a decimal comma or a thousands separator'],
    ['costs.cut,costs.cut\n1,2', 'the column "costs.cut" is given twice'],
    ['costs.cut', 'it has no case'],
  ])('in the table %j', async (text, message) => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'cases.csv'), text);
    await expect(load({ cases: 'cases.csv' }, folder)).rejects.toThrow(message);
  });

  it('where a study cannot be run', async () => {
    await expect(siteFromProblem({ ...ROAD, study: { cases: [{}] } }, '.')).rejects.toThrow(
      'only `roadfront solve` runs',
    );
  });
});
