// The heat map's estimate against real solves, each forced through one cell by a via point; and how much of the best
// road lies in the cheapest twentieth of the grid's own estimates, before the map is held to that road.
//   [EVALUATIONS=3000] node bench/heat-map.mjs [PROBLEM...] [100km]
import { outlineOf } from '../dist/coordinator/front/standard.js';
import { siteFromProblem } from '../dist/formats/site.js';
import { loadProblem, solve } from '../dist/index.js';
import { RoadModel } from '../dist/shared/road/road-model.js';
import { heatMapTask, readHeatMap } from '../dist/shared/tasks/heat-map.js';
import { createTaskRunner } from '../dist/worker/tasks/runner.js';
import { hundredKilometers, stopWithoutProblems, variantOf } from './support/problems.mjs';
import { rounded } from './support/rates.mjs';

const RATIOS = [1.03, 1.1, 1.25];
const OPTIONS = { goal: 'best', threads: 1, evaluations: Number(process.env.EVALUATIONS ?? 3000) };

async function shareInCheapest(problem, design) {
  const site = await siteFromProblem(problem, '.');
  const { west, north, cellSize, columns, ratios } = readHeatMap(createTaskRunner(site).run(heatMapTask()));
  const sorted = ratios.filter((ratio) => ratio > 0).sort();
  const outline = outlineOf(new RoadModel(site), design);
  const cellAt = (i) =>
    Math.floor((north - outline[2 * i + 1]) / cellSize) * columns + Math.floor((outline[2 * i] - west) / cellSize);
  const crossed = Array.from({ length: outline.length / 2 }, (_, i) => ratios[cellAt(i)]);
  return crossed.filter((ratio) => ratio <= sorted[Math.floor(sorted.length / 20)]).length / crossed.length;
}

stopWithoutProblems();
for (const name of process.argv.length > 2
  ? process.argv.slice(2)
  : ['mountain-highway', 'rural-road', 'forest-climb']) {
  const problem = name === '100km' ? hundredKilometers() : variantOf(name, {});
  const { heatMap, alternatives } = await solve(await loadProblem(problem), { ...OPTIONS, heatMap: true });
  const { west, north, cellSize, columns, ratios } = heatMap;
  const [[best], { start, end }] = [alternatives, problem];
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  // Those abreast of the road's middle.
  const cells = [...ratios]
    .map((ratio, i) => ({
      ratio,
      at: [west + ((i % columns) + 0.5) * cellSize, north - (Math.floor(i / columns) + 0.5) * cellSize],
    }))
    .filter(
      ({ ratio, at: [x, y] }) =>
        ratio > 0 && Math.abs(((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy) - 0.5) < 0.1,
    );
  const table = [];
  for (const wanted of RATIOS) {
    const { ratio, at } = cells.reduce((a, b) => (Math.abs(b.ratio - wanted) < Math.abs(a.ratio - wanted) ? b : a));
    const forced = await solve(await loadProblem({ ...problem, via: [{ at, within: cellSize / 2 }] }), OPTIONS);
    table.push({ estimated: rounded(ratio, 3), solved: rounded(forced.alternatives[0].totalCost / best.totalCost, 3) });
  }
  console.log(
    `${name}, on cells of ${rounded(cellSize)} m, with ${rounded(await shareInCheapest(problem, best))} of the best road in the cheapest`,
  );
  console.table(table);
}
