// Problems with ends drawn at random on real terrain, so that a change to the search can be judged on some that it has not seen.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { inspectTerrain } from '../../dist/formats/terrain/inspection.js';
import { Random } from '../../dist/shared/random.js';
import { ROOT } from '../../scripts/support/processes.mjs';

const BENCHMARK_TERRAIN = join(ROOT, '../shared/terrain');
/** Meters: the distance between the ends, and the coarsest terrain that such a road is designed on. */
const CLASSES = {
  forest: { distance: [500, 4000], cellSize: 35 },
  rural: { distance: [2500, 8000], cellSize: 100 },
  highway: { distance: [6000, 15_000], cellSize: 100 },
};
/** Of the terrain's sides, kept free at each edge so that a road has room. */
const MARGIN = 0.12;
const TRIES = 1000;

export function usualTerrains() {
  if (!existsSync(BENCHMARK_TERRAIN)) return [join(ROOT, 'examples/jacksboro.tif')];
  const files = readdirSync(BENCHMARK_TERRAIN).filter((file) => file.endsWith('.asc'));
  return files.sort().map((file) => join(BENCHMARK_TERRAIN, file));
}

/** Null if the draw does not fit the terrain. */
async function drawOne(terrain, { extent, spacing }, random) {
  const [standard, { distance, cellSize }] = Object.entries(CLASSES)[random.below(Object.keys(CLASSES).length)];
  const within = ([low, high]) => Math.round(low + (high - low) * random.between(MARGIN, 1 - MARGIN));
  const [start, end] = [0, 1].map(() => [within(extent.x), within(extent.y)]);
  const apart = Math.hypot(end[0] - start[0], end[1] - start[1]);
  if (Math.max(...spacing) > cellSize || apart < distance[0] || apart > distance[1]) return null;
  const { at } = await inspectTerrain(terrain, {}, [start, end]);
  if (at.some(({ sample }) => sample === null)) return null;
  return { name: `${basename(terrain, extname(terrain))}-${standard}-${Math.round(apart)}`, standard, start, end };
}

/** Writes so many problem files into a folder, taking the terrains in turn, and gives their paths. Terrains are in meters. */
export async function drawProblems(count, seed, terrains, folder) {
  const random = new Random(seed);
  mkdirSync(folder, { recursive: true });
  const paths = [];
  for (let index = random.below(terrains.length); paths.length < count; index++) {
    const terrain = terrains[index % terrains.length];
    const inspection = await inspectTerrain(terrain, {}, []);
    let drawn = null;
    for (let tries = 0; !drawn && tries < TRIES; tries++) drawn = await drawOne(terrain, inspection, random);
    if (!drawn) throw new Error(`No road of a usual length fits on ${terrain}.`);
    const { name, ...problem } = drawn;
    paths.push(join(folder, `${name}.json`));
    writeFileSync(paths.at(-1), JSON.stringify({ terrain, ...problem }));
  }
  return paths;
}
