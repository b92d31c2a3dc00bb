import { expect, it } from 'vitest';
import { summaryOf } from '../../src/cli/summary.js';
import { assembleFront } from '../../src/coordinator/front/assemble.js';
import { createOptimization } from '../../src/coordinator/run/road-optimization.js';
import { resolveSettings } from '../../src/coordinator/run/settings.js';
import { createTaskRunner } from '../../src/worker/tasks/runner.js';
import { ENDS, hills, makeRoad } from '../support/roads.js';
import { boxesAcross } from '../support/solve.js';

async function solved(cut: number, islands?: number) {
  const road = makeRoad({ surface: hills(2) }, { ...ENDS, intersectionPoints: boxesAcross(2), costs: { cut } });
  const { run } = createTaskRunner(road.job);
  const optimization = createOptimization(road.model, resolveSettings({ evaluations: 100, islands }));
  await optimization.solve({ evaluate: async (tasks) => run(tasks) });
  const front = assembleFront(optimization, road.model, { crs: null, problem: {} });
  return { failedFits: front.runs[0].failedFits, summary: summaryOf({ ...front, designs: [] }, []) };
}

it.each([undefined, 2])('profile fits that diverge are counted and shown, with %s islands', async (islands) => {
  expect(await solved(4, islands)).toEqual({ failedFits: 0, summary: expect.not.stringContaining('converge') });
  // The fit's samples are float32, which this price overflows.
  const { failedFits, summary } = await solved(1e40, islands);
  expect(failedFits).toBeGreaterThan(0);
  expect(summary).toContain(`did not converge: ${failedFits}\n`);
});
