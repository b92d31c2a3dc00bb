// A made-up result of any size for the report: a road going east over rough 1 m terrain, with a point every 100 m.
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

/** What a standard adds to the problem: a real section, structures, and a stream across the road every 150 m. */
function termsOfStandard({ section }, meters, random) {
  const stream = (x) => Array.from({ length: 40 }, (_, i) => [x + 8 * random(), SOUTH + (ROWS * i) / 39]);
  const lines = Array.from({ length: meters / 150 }, (_, i) => stream(WEST + MARGIN + 150 * (i + 0.5)));
  return {
    standard: 'rural',
    segmentsPerTangent: 1,
    section: { ...section, model: 'ground', pavementDepth: 0.5, ditchDepth: 0.4, ditchWidth: 0.5, rockDepth: 3 },
    structures: { bridge: { costPerMeter: 9000, costPerEnd: 50_000, maxHeight: 60 } },
    crossings: [{ name: 'streams', cost: 6000, lines }],
  };
}

function standardDesign(points, elevations) {
  const everyTenth = points.filter((_, i) => i % 10 === 0);
  return {
    points: points.map((point) => ({ ...point, spiral: 0 })),
    profile: points.slice(1).map((_, i) => ({
      station: 100 * i + 50 + (elevations[i] % 1),
      elevation: elevations[PIECES * i],
      curve: 40 + (elevations[i + 1] % 1),
    })),
    structures: everyTenth.map(({ radius }, i) => ({
      kind: 'bridge',
      from: 1000 * i + radius,
      to: 1000 * i + 3 * radius,
    })),
  };
}

export function largeReport({ kilometers, designs: designCount, zones, runs: runCount, standard = false }) {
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
  if (standard) Object.assign(problem, termsOfStandard(problem, meters, random));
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
    return model.evaluate(standard ? standardDesign(points, elevations) : { points, elevations });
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
    front: {
      evaluations: 51_000 * runCount,
      seconds: 1,
      runs,
      designs,
      ...(standard && { format: 2, alternatives: designs.slice(-5) }),
    },
    site: { name: `${kilometers} km`, problem, terrain, frame, notes: [] },
    model,
  };
}
