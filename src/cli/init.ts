import { fstatSync, lstatSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CommandModule } from 'yargs';
import type { Box } from '../shared/problem.js';
import type { Site } from '../shared/site.js';
import { standardOption } from './standard-option.js';
import { type TerrainFlags, terrainOptions, terrainSettingsOf } from './terrain-options.js';

interface InitFlags extends TerrainFlags {
  terrain: string;
  from: string;
  to: string;
  standard?: string;
}

/** Around the cheapest corridor of the reconnaissance. If there is none, says why, since `solve` would stop there. */
async function corridorBoxes(site: Site): Promise<Box[]> {
  const { createPaperReconnaissance, nearestMiss } = await import('../coordinator/solvers/index.js');
  const { RoadModel } = await import('../shared/road/road-model.js');
  const { createTaskRunner } = await import('../worker/tasks/runner.js');
  const road = new RoadModel(site);
  const reconnaissance = createPaperReconnaissance(road);
  const runner = createTaskRunner(site);
  for (let tasks = reconnaissance.ask(); tasks; tasks = reconnaissance.ask()) reconnaissance.tell(runner.run(tasks));
  const found = reconnaissance.result();
  const { explainFailure } = await import('../coordinator/solvers/explain.js');
  const { seekAdvice } = await import('../solving/advice/index.js');
  const miss = nearestMiss(road, found, []);
  if (miss.violations.length === 0) return found.boxes;
  const explanation = explainFailure(miss, await seekAdvice(site, road, miss));
  process.stderr.write(`Note: the default limits will need changing. ${explanation}\n`);
  return [];
}

/** A relative path holds only if the output is a file in the current folder. Otherwise it could be saved anywhere. */
function printedPath(path: string): string {
  const output = fstatSync(process.stdout.fd);
  const isOutput = (name: string): boolean => {
    const entry = lstatSync(name, { throwIfNoEntry: false });
    return entry?.ino === output.ino && entry.dev === output.dev;
  };
  return output.isFile() && readdirSync('.').some(isOutput) ? path : resolve(path);
}

export const initCommand: CommandModule<object, InitFlags> = {
  command: 'init <terrain>',
  describe: 'Print a problem file to start from, with every setting explained',
  builder: (yargs) =>
    yargs.positional('terrain', { type: 'string', demandOption: true, describe: 'The terrain file' }).options({
      from: {
        type: 'string',
        requiresArg: true,
        demandOption: true,
        describe: "X,Y: the start, in the terrain's coordinates",
      },
      to: { type: 'string', requiresArg: true, demandOption: true, describe: 'X,Y: the end' },
      standard: standardOption,
      ...terrainOptions,
    }),
  handler: async (flags) => {
    const { parsePoint } = await import('../formats/point-argument.js');
    const { siteFromProblem } = await import('../formats/site.js');
    const { problemTemplate } = await import('../formats/problem/template.js');
    const { isBuiltIn } = await import('../formats/problem/standard.js');
    const { standard } = flags;
    const draft = {
      standard: !standard || isBuiltIn(standard) ? standard : printedPath(standard),
      terrain: { path: printedPath(flags.terrain), ...terrainSettingsOf(flags) },
      start: parsePoint(flags.from, '--from'),
      end: parsePoint(flags.to, '--to'),
    };
    const site = await siteFromProblem(draft, '.');
    for (const note of site.notes) process.stderr.write(`Note: ${note}\n`);
    process.stdout.write(problemTemplate(draft, site, standard === undefined ? await corridorBoxes(site) : []));
  },
};
