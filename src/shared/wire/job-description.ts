/** What a worker is told of a job: the problem, and the terrain as a list of tiles named by their content. */
import { z } from 'zod';
import { InputError } from '../errors.js';
import { MAX_POINTS, MAX_SEGMENTS_PER_TANGENT, type Polygon, type Problem } from '../problem.js';
import { type Grid, MAX_GRID_SIDE, MAX_TILES, tilesAcross, tilesUp } from '../terrain/terrain.js';
import { decode, encode } from './codec.js';
import { hashSchema, MAX_PIECES, PIECE_BYTES } from './protocol.js';

export interface TerrainDescription {
  grid: Grid;
  tiles: number[];
  hashes: string[];
}

export interface JobDescription {
  problem: Problem;
  terrain: TerrainDescription;
}

const number = z.number();
const amount = number.nonnegative();
const upperLimit = amount.or(z.literal(Number.POSITIVE_INFINITY));
const pair = z.tuple([number, number]);
const point3 = z.tuple([number, number, number]);

// By hand, because a schema for each of a million corners would hold up the worker's heartbeat.
const isCorner = (corner: unknown): boolean =>
  Array.isArray(corner) && corner.length === 2 && corner.every(Number.isFinite);
const isRing = (ring: unknown): boolean => Array.isArray(ring) && ring.every(isCorner);
const polygon = z.custom<Polygon>((rings) => Array.isArray(rings) && rings.length > 0 && rings.every(isRing));

// Loose objects, because dropping a field unseen could make a worker's results differ from the local pool's.
const problem: z.ZodType<Problem> = z.looseObject({
  start: point3,
  end: point3,
  intersectionPoints: z.union([
    z.array(z.looseObject({ x: pair, y: pair })).max(MAX_POINTS),
    z.int().min(0).max(MAX_POINTS),
    z.null(),
  ]),
  corridorWidth: upperLimit,
  segmentsPerTangent: z.int().min(1).max(MAX_SEGMENTS_PER_TANGENT),
  limits: z.looseObject({
    maxGradePercent: amount,
    minRadius: amount,
    maxRadius: upperLimit,
    maxOffset: upperLimit,
    crestK: amount,
    sagK: amount,
  }),
  section: z.looseObject({
    model: z.enum(['ground', 'centerline']),
    width: amount,
    cutSlope: amount,
    fillSlope: amount,
    maxReach: amount,
  }),
  costs: z.looseObject({
    cut: amount,
    fill: amount,
    waste: amount,
    borrow: amount,
    length: amount,
    shrinkage: number.positive(),
    haul: amount,
    wall: amount,
  }),
  zones: z.array(
    z.looseObject({
      name: z.string(),
      polygons: z.array(polygon),
      avoid: z.boolean(),
      costPerMeter: number.optional(),
      cutCost: amount.optional(),
      cutSlope: amount.optional(),
      fillSlope: amount.optional(),
    }),
  ),
  via: z.array(z.looseObject({ at: z.union([pair, point3]), within: amount })),
});

const side = z.int().min(2).max(MAX_GRID_SIDE);
const spacing = number.positive();
const terrain: z.ZodType<TerrainDescription> = z
  .object({
    grid: z.object({ west: number, south: number, dx: spacing, dy: spacing, columns: side, rows: side }),
    tiles: z.array(z.int().nonnegative()).max(MAX_TILES),
    hashes: z.array(hashSchema).max(MAX_TILES),
  })
  .refine(({ tiles, hashes }) => tiles.length === hashes.length, 'each tile needs one hash')
  .refine(
    ({ grid, tiles }) => tiles.every((tile) => tile < tilesAcross(grid) * tilesUp(grid)),
    'a tile is off the grid',
  );

const description = z.object({ problem, terrain });

export function descriptionPieces(job: JobDescription): Uint8Array[] {
  const bytes = encode(job);
  const count = Math.ceil(bytes.length / PIECE_BYTES);
  if (count > MAX_PIECES)
    throw new InputError(
      `The problem takes ${bytes.length >> 20} MiB, and a cluster carries ${(MAX_PIECES * PIECE_BYTES) >> 20} MiB ` +
        'at most. Simplify or clip the zones.',
    );
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
}

export function readDescription(pieces: Uint8Array[]): JobDescription {
  const parsed = description.safeParse(decode(Buffer.concat(pieces)));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Error(`the job's description is invalid at "${path.join('.')}": ${message}`);
}
