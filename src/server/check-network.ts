/** Reads a draft's free ends and its network, each part by itself. */
import { isFreeEnd, roadEnd } from '../formats/problem/arrival.js';
import { readDestinations } from '../formats/problem/destinations.js';
import { readExistingRoads } from '../formats/problem/existing-roads.js';
import { readFreeEnds } from '../formats/problem/free-ends.js';
import { network } from '../formats/problem/network-schema.js';
import { point, readPoint } from '../formats/problem/sources.js';
import { ENDS } from '../formats/problem/tie-ins.js';
import { inTerrainCoordinates } from '../formats/terrain/place.js';
import { isRecord } from '../formats/text/structured.js';
import type { WrittenProblem } from '../report/workbench-api.js';
import { RoadfrontError } from '../shared/errors.js';
import type { Destination, Line } from '../shared/problem.js';
import { isOffTerrain, type Reading, readEach } from './check-parts.js';

export async function readFreeEndsOf(problem: WrittenProblem, { check, context, readPlaced }: Reading): Promise<void> {
  for (const key of ENDS) {
    const written = roadEnd.safeParse(problem[key]).data;
    if (isFreeEnd(written))
      Object.assign(check.freeEnds, await readPlaced([key], () => readFreeEnds({ [key]: written }, context)));
  }
}

async function readExisting(given: unknown, { context, readPlaced }: Reading): Promise<Line[]> {
  const written = network.shape.existing.safeParse(given).data;
  if (written === undefined) return [];
  const isBare = typeof written === 'string' || Array.isArray(written);
  const keys = { settings: 'network.existing', lines: `network.existing${isBare ? '' : '.lines'}` };
  const roads = await readPlaced(['network', 'existing'], () =>
    readExistingRoads(isBare ? { lines: written } : written, keys, context),
  );
  return (roads ?? []).map(({ plan, heights }) => (heights ? plan.map((place, i) => [...place, heights[i]]) : plan));
}

async function readDestinationsOf(given: unknown, reading: Reading): Promise<(Destination | null)[]> {
  const { check, context, attempt, readPlaced } = reading;
  const schema = network.shape.destinations;
  const written = schema.safeParse(given).data;
  if (!Array.isArray(given))
    return (written && (await readPlaced(['network', 'destinations'], () => readDestinations(written, context)))) || [];
  const all = written && (await attempt(() => readDestinations(written, context)));
  if (all) return all;
  // The first fault is told, and the rest of the list still shows.
  const alone = given.map((entry) => [entry]);
  const each = await readEach(alone, schema, async (entry, i) => {
    try {
      const [read] = await readDestinations(entry, { ...context, notes: [] });
      return { ...read, name: Object(given[i]).name === undefined ? `D${i + 1}` : read.name };
    } catch (error) {
      if (!(error instanceof RoadfrontError)) throw error;
      if (isOffTerrain(error)) check.offTerrain.push(['network', 'destinations', i]);
      return undefined;
    }
  });
  return each.map((read) => read ?? null);
}

export async function readNetworkOf({ network: written }: WrittenProblem, reading: Reading): Promise<void> {
  if (!isRecord(written)) return;
  const { check, context, attempt } = reading;
  check.existing = await readExisting(written.existing, reading);
  check.destinations = await readDestinationsOf(written.destinations, reading);
  const exit = point.safeParse(written.exit).data;
  if (exit) check.exit = await attempt(() => inTerrainCoordinates(readPoint(exit), 'network.exit', context.terrain));
}
