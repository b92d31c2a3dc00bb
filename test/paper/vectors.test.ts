import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { siteFromProblem } from '../../src/formats/site.js';
import { RoadModel } from '../../src/shared/road/road-model.js';
import { readJson } from '../reference/model.mjs';
import { expectClose } from '../support/roads.js';

const FOLDER = 'test/fixtures/vectors';
const names = readdirSync(FOLDER).flatMap((file) => file.match(/^(.*)\.designs\.json$/)?.[1] ?? []);

describe.each(names)('the test vectors of %s', (name) => {
  const problem = readJson(`${FOLDER}/${name}.json`);
  const { designs } = readJson(`${FOLDER}/${name}.designs.json`);
  const modelFor = async (model) =>
    new RoadModel(await siteFromProblem({ ...problem, section: { ...problem.section, model } }, FOLDER, { designs }));

  it('agree under the centerline model', async () => {
    const model = await modelFor('centerline');
    for (const design of designs) {
      const priced = model.evaluate(design);
      for (const key of ['cut', 'fill', 'length', 'utilityCost'])
        expectClose(priced[key], design[key], 0.01, 1e-5, key);
      expectClose(priced.earthworkCost, design.earthworkCost, 0.2, 1e-5);
      expect(priced.feasible).toBe(design.feasible);
    }
  });

  it('agree under the ground model', async () => {
    const model = await modelFor('ground');
    for (const { ground, ...design } of designs) {
      const priced = model.evaluate(design);
      expectClose(priced.cut, ground.cut, 2, 0.01, 'cut');
      expectClose(priced.fill, ground.fill, 2, 0.01, 'fill');
      expectClose(priced.wall, ground.wall, 5, 0.1, 'wall');
    }
  });
});
