/** What a search must hold to, whatever its budget: the evaluations, the baseline's cost and the via points. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createReconnaissance, createSolver } from '../../dist/coordinator/solvers/index.js';
import { siteFromProblem } from '../../dist/formats/site.js';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { createTaskRunner } from '../../dist/worker/tasks/runner.js';
import { fromDesign } from '../reference/alignment.mjs';
import { alignmentXml } from '../support/alignment-file.js';
import { hillSite } from '../support/hill-site.js';
import { drive } from '../support/roads.js';
import { bestOf } from '../support/standard-search.js';

const { problem: plain, folder } = hillSite(3);
/** The via points make it wind. */
const winding = { ...plain, via: [{ at: [350, 400] }, { at: [750, 120] }] };

async function reconnoitered(problem: object) {
  const site = await siteFromProblem(problem, '.');
  const [road, { run }] = [new RoadModel(site), createTaskRunner(site)];
  const search = createReconnaissance(road);
  drive(search, run);
  const solve = (settings: object) => {
    const solver = createSolver('bilevel', road, search.result(), { seed: 1, ...settings });
    drive(solver, run);
    return { solver, designs: solver.front().map((member) => road.evaluate(member.design())) };
  };
  return { road, solve, roads: search.result().roads };
}

const { road, solve } = await reconnoitered(winding);
const best = bestOf(solve({ evaluations: 4000, goal: 'best' }).designs);

it.each([
  [1, undefined],
  [700, undefined],
  [2000, 32],
])('a budget of %d evaluations is nearly spent and never passed, with %s islands', (evaluations, islands) => {
  const { solver } = solve({ evaluations, islands });
  expect(solver.evaluations).toBeLessThanOrEqual(evaluations);
  expect(solver.evaluations).toBeGreaterThanOrEqual(evaluations - 500);
});

it('the best road costs no more than a feasible baseline, with no budget at all', async () => {
  const baseline = join(folder, 'baseline.xml');
  writeFileSync(baseline, alignmentXml(fromDesign(road.problem, best)));
  const { start: _start, end: _end, ...rest } = winding;
  const { roads, solve } = await reconnoitered({ ...rest, baseline });
  const { designs } = solve({ evaluations: 1 });
  const costs = roads.map(({ earthworkCost, utilityCost }) => earthworkCost + utilityCost);
  expect(costs, 'it is kept as it stands').toContainEqual(expect.closeTo(best.totalCost, 0));
  expect(bestOf(designs).saving).toBeGreaterThanOrEqual(-1e-6 * best.totalCost);
});

it.each([
  [12, 3, true],
  [200, 5, false],
])('%d via points within %d m of a feasible road give a road; with heights: %s', async (count, within, hasHeights) => {
  const drawing = road.draw(best);
  const stations = Array.from({ length: count }, (_, i) => (drawing.alignment.planLength * (i + 1)) / (count + 1));
  const via = drawing
    .stationsAt(stations)
    .map(({ x, y, road: z }) => ({ at: hasHeights ? [x, y, z] : [x, y], within }));
  const { designs } = (await reconnoitered({ ...plain, via })).solve({ evaluations: 1 });
  expect(bestOf(designs).violations).toEqual([]);
  expect(bestOf(designs).totalCost).toBeLessThan(1.1 * best.totalCost);
});
