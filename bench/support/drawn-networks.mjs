// Network problems on real terrain: drawn at random, or of any size at one density.
import { basename, extname } from 'node:path';
import { inspectTerrain } from '../../dist/formats/terrain/inspection.js';
import { Random } from '../../dist/shared/random.js';

/** Meters of side for each destination along it. */
const SPACING = 300;

/** A square of this side, or as large as fits, at these shares of the room that the terrain leaves. */
async function squareOn(terrain, wanted, shares) {
  const { extent } = await inspectTerrain(terrain, {}, []);
  const ranges = [extent.x, extent.y];
  const side = Math.min(wanted, ...ranges.map(([low, high]) => 0.7 * (high - low)));
  const corner = ranges.map(([low, high], axis) => low + (high - low - side) * (0.25 + 0.5 * shares[axis]));
  return (u, v) => [corner[0] + u * side, corner[1] + v * side].map(Math.round);
}

async function onGround(terrain, destinations) {
  const { at } = await inspectTerrain(
    terrain,
    {},
    destinations.map((destination) => destination.at),
  );
  return destinations.filter((_, i) => at[i].sample !== null);
}

const roadAlongSide = (placeAt) => [[placeAt(0, 0), placeAt(0.05, 0.5), placeAt(0, 1)]];

export async function drawNetwork(terrain, seed) {
  const random = new Random(seed);
  const count = 4 + random.below(7);
  const placeAt = await squareOn(terrain, 1.3 * SPACING * Math.sqrt(count), [random.uniform(), random.uniform()]);
  const hasLoads = random.below(2) === 0;
  const drawn = Array.from({ length: count }, (_, i) => ({
    name: `L${i + 1}`,
    at: placeAt(random.between(0.15, 1), random.uniform()),
    within: 25,
    load: Math.round(random.scaleBetween(500, 8000)),
    ...(hasLoads && i % 3 === 0 && { platform: { length: 20, gradePercent: 5 } }),
  }));
  const loads = hasLoads && { haulage: 0.5, exit: placeAt(0, 0) };
  const network = { existing: roadAlongSide(placeAt), destinations: await onGround(terrain, drawn), ...loads };
  const name = `${basename(terrain, extname(terrain))}-${count}${hasLoads ? ', with loads' : ''}`;
  return { name, problem: { standard: 'forest', terrain, network } };
}

export async function landingsOnGrid(terrain, count) {
  const random = new Random(1);
  const across = Math.ceil(Math.sqrt(count));
  const placeAt = await squareOn(terrain, SPACING * across, [0.5, 0.5]);
  const within = (cell) => (cell + random.between(0.2, 1)) / across;
  const destinations = Array.from({ length: count }, (_, i) => ({
    name: `L${i + 1}`,
    at: placeAt(within(i % across), within(Math.floor(i / across))),
    within: 25,
  }));
  return { standard: 'forest', terrain, network: { existing: roadAlongSide(placeAt), destinations } };
}
