import { createOptimization, frontOf } from '../coordinator/run/road-optimization.js';
import { resolveSettings } from '../coordinator/run/settings.js';
import { measureThroughput } from '../coordinator/run/throughput.js';
import { openProblem } from '../formats/site.js';
import { jsonText } from '../formats/text/json-text.js';
import type { AnyDesign } from '../shared/design.js';
import { InputError } from '../shared/errors.js';
import type { Evaluator } from '../shared/evaluator.js';
import { RoadModel } from '../shared/road/road-model.js';
import type { Site } from '../shared/site.js';
import { type EvaluatorFlags, openEvaluator } from './evaluator.js';
import { priceDesignsFile, showNotes } from './priced-designs.js';

export interface BenchFlags extends EvaluatorFlags {
  problem: string;
  designs?: string;
  seconds: number;
}

async function solveBriefly(site: Site, evaluator: Evaluator): Promise<AnyDesign[]> {
  const road = new RoadModel(site);
  const optimization = createOptimization(road, resolveSettings({ solver: 'ga', evaluations: 2400 }));
  await optimization.solve(evaluator);
  return frontOf(optimization, road, site, '.').designs;
}

async function readInput({ problem: path, designs }: BenchFlags): Promise<{ site: Site; priced?: AnyDesign[] }> {
  const problem = await openProblem(path);
  if (problem.isNetwork) throw new InputError(`${path} has a network, but bench times the designs of a single road.`);
  if (designs !== undefined) return priceDesignsFile(problem, designs) as Promise<{ site: Site; priced: AnyDesign[] }>;
  const site = await problem.load();
  await showNotes(site);
  return { site };
}

export async function bench(flags: BenchFlags): Promise<void> {
  const { site, priced } = await readInput(flags);
  if (priced?.length === 0) throw new InputError(`${flags.designs}: designs is empty, but must hold a design to time.`);
  const evaluator = await openEvaluator(site, flags);
  try {
    const designs = priced ?? (await solveBriefly(site, evaluator));
    process.stdout.write(jsonText(await measureThroughput(evaluator, site.problem, designs, flags.seconds)));
  } finally {
    await evaluator.close();
  }
}
