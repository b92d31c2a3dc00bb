// A made-up study of any size for the report: a road going east over rough 1 m terrain, with a point every 100 m.
import { RoadModel } from '../../dist/shared/road/road-model.js';
import { terrainFromHeights } from '../../dist/shared/terrain/terrain.js';

const [WEST, SOUTH, ROWS, MARGIN, PIECES] = [400_000, 4_100_000, 769, 150, 5];

/** Numbers from 0 to 1 that do not compress. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

function roughTerrain(columns, random) {
  const waves = (count, period) =>
    Float64Array.from({ length: count }, (_, i) => Math.sin(i / period) + 0.3 * Math.sin((3.7 * i) / period));
  const [along, across] = [waves(columns, 310), waves(ROWS, 120)];
  const heights = new Float32Array(columns * ROWS);
  for (let row = 0, i = 0; row < ROWS; row++)
    for (let column = 0; column < columns; column++)
      heights[i++] = 1500 + 14 * along[column] * across[row] + 0.1 * random();
  return terrainFromHeights({ west: WEST, south: SOUTH, dx: 1, dy: 1, columns, rows: ROWS }, heights);
}

function scatteredZones(count, meters, random) {
  const polygons = Array.from({ length: count }, () => {
    const [x, y] = [WEST + meters * random(), SOUTH + ROWS * random()];
    const corner = (angle) => [x + (4 + 8 * random()) * Math.cos(angle), y + (4 + 8 * random()) * Math.sin(angle)];
    return [[0, 1, 2, 3, 4, 5].map(corner)];
  });
  return count > 0 ? [{ name: 'parcels', avoid: false, costPerMeter: 3, polygons }] : [];
}

export function largeStudy({ kilometers, designs: designCount, zones, runs: runCount }) {
  const random = randomFrom(1);
  const meters = 1000 * kilometers;
  const terrain = roughTerrain(meters + 2 * MARGIN, random);
  const middle = SOUTH + ROWS / 2;
  const problem = {
    start: [WEST + MARGIN, middle, 1500],
    end: [WEST + MARGIN + meters, middle, 1500],
    intersectionPoints: null,
    corridorWidth: ROWS,
    segmentsPerTangent: PIECES,
    limits: { maxGradePercent: 15, minRadius: 20, maxRadius: 500, maxOffset: 30, crestK: 0, sagK: 0 },
    section: { model: 'centerline', width: 5, cutSlope: 1, fillSlope: 1.5, maxReach: 30 },
    costs: { cut: 4, fill: 2, waste: 8, borrow: 8, length: 1.2, shrinkage: 1, haul: 0, wall: 300 },
    zones: scatteredZones(zones, meters, random),
    via: [],
  };
  const model = new RoadModel({ problem: { ...problem, zones: [] }, terrain });
  const count = 10 * kilometers;
  const designs = Array.from({ length: designCount }, (_, design) => {
    const points = Array.from({ length: count }, (_, i) => ({
      x: problem.start[0] + (meters * (i + 0.9 + 0.2 * random())) / (count + 1),
      y: middle + ((250 * design) / designCount) * Math.sin((2 * Math.PI * (i + 1)) / 11) + 10 * random(),
      radius: 20 + 20 * random(),
    }));
    const elevations = Array.from(
      { length: (count + 1) * (PIECES + 1) - 2 },
      (_, i) => 1500 + 9 * Math.sin(i / 20 + design) + random(),
    );
    return model.evaluate({ points, elevations });
  });
  const runs = Array.from({ length: runCount }, (_, seed) => ({
    solver: 'ga',
    seed,
    evaluations: 51_000,
    seconds: 1,
    front: designs.map(({ earthworkCost, utilityCost }) => [earthworkCost * (1 + random()), utilityCost + random()]),
    hypervolume: random(),
    dominated: random(),
    history: Array.from({ length: 200 }, (_, i) => [255 * (i + 1), (i + random()) / 220]),
  }));
  const frame = { crs: null, cadUnit: 'm', metersPerCadUnit: 1, cadCrs: null, projDefinition: null };
  return {
    front: { evaluations: 51_000 * runCount, seconds: 1, runs, designs },
    site: { name: `${kilometers} km`, problem, terrain, frame, notes: [] },
    model,
  };
}
