// A real search on local threads, with the least total cost in hand at each moment.
import { createOptimization, frontOf } from '../../dist/coordinator/run/road-optimization.js';
import { resolveSettings } from '../../dist/coordinator/run/settings.js';
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { createLocalEvaluator } from '../../dist/worker/local-evaluator.js';
import { leastTotalCost } from './simulated-cluster.mjs';

const LOOK_EVERY_MS = 25;

/** `history` is [seconds, cost] whenever the cost fell. Its clock includes starting the threads. */
export async function timedSearch(site, settings, { threads = 2, target = 0, folder = '.' } = {}) {
  const began = performance.now();
  const road = new RoadModel(site);
  const optimization = createOptimization(road, resolveSettings(settings));
  const evaluator = await createLocalEvaluator(site, { threads });
  const reached = new AbortController();
  const history = [];
  const timer = setInterval(() => {
    const cost = optimization.runs.length > 0 ? leastTotalCost(optimization.runs[0].solver) : Infinity;
    if (cost < (history.at(-1)?.[1] ?? Infinity)) history.push([(performance.now() - began) / 1000, cost]);
    if (cost <= target) reached.abort();
  }, LOOK_EVERY_MS);
  await optimization.solve(evaluator, reached.signal);
  clearInterval(timer);
  await evaluator.close();
  return { history, front: frontOf(optimization, road, site, folder) };
}

export const costAt = (history, seconds) => history.findLast(([time]) => time <= seconds)?.[1] ?? Infinity;
export const timeTo = (history, target) => history.find(([, cost]) => cost <= target)?.[0] ?? Infinity;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
