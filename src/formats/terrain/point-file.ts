/** XYZ and CSV files: a grid if their points lie on one, and triangles otherwise. */
import type { InputFile } from '../input-file.js';
import { shownPoint } from '../text/phrases.js';
import { type PointTable, readPointTable } from './point-table.js';
import { type Raster, rasterInMemory, type TerrainSource, upright } from './source.js';
import { triangulate } from './triangulate.js';

/** How far, in cells, rounding in the text may have moved a point off its grid. */
const MAX_OFF_GRID = 0.05;
/** A grid may leave out its voids, but one that is emptier than this is a scatter of rounded points. */
const MAX_SAMPLES_PER_POINT = 50;
const MIN_WHOLE_CELLS_PER_POINT = 0.5;

interface Axis {
  first: number;
  step: number;
  count: number;
}

function fitAxis(positions: Float64Array, axis: number): Axis | null {
  const sorted = new Float64Array(positions.length / 2).map((_, i) => positions[2 * i + axis]).sort();
  const distinct = sorted.filter((value, i) => i === 0 || value - sorted[i - 1] > 1e-12 * Math.abs(value));
  if (distinct.length < 2) return null;
  const gaps = distinct.subarray(1).map((value, i) => value - distinct[i]);
  // Counting the steps gap by gap keeps rounding from adding up along the axis.
  const usualGap = gaps.toSorted()[(gaps.length - 1) >> 1];
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / usualGap), 0);
  const [first, last] = [distinct[0], distinct[distinct.length - 1]];
  const step = Number(((last - first) / steps).toPrecision(12));
  const onGrid = (value: number): boolean =>
    Math.abs((value - first) / step - Math.round((value - first) / step)) <= MAX_OFF_GRID;
  return distinct.every(onGrid) ? { first, step, count: steps + 1 } : null;
}

function asGrid(file: InputFile, { positions, heights }: PointTable): Raster | null {
  const across = fitAxis(positions, 0);
  const up = across && fitAxis(positions, 1);
  if (!across || !up || across.count * up.count > MAX_SAMPLES_PER_POINT * heights.length) return null;
  const columns = across.count;
  const values = new Float32Array(columns * up.count).fill(Number.NaN);
  const given = new Uint8Array(values.length);
  let conflict = -1;
  heights.forEach((height, i) => {
    const at =
      Math.round((positions[2 * i + 1] - up.first) / up.step) * columns +
      Math.round((positions[2 * i] - across.first) / across.step);
    if (given[at] && Math.abs(values[at] - height) > 0.01) conflict = i;
    given[at] = 1;
    values[at] = height;
  });
  let wholeCells = 0;
  for (let at = 0; at + columns + 1 < given.length; at++)
    if ((at + 1) % columns !== 0)
      wholeCells += given[at] & given[at + 1] & given[at + columns] & given[at + columns + 1];
  if (given.includes(0) && wholeCells < MIN_WHOLE_CELLS_PER_POINT * heights.length) return null;
  if (conflict >= 0)
    throw file.error(
      `the point ${shownPoint([positions[2 * conflict], positions[2 * conflict + 1]])} is given twice, with ` +
        'different heights. Keep one.',
    );
  return rasterInMemory(values, columns, upright(across.first, up.first, across.step, up.step));
}

export async function readPointFile(file: InputFile): Promise<TerrainSource> {
  const table = readPointTable(file);
  const { positions, heights, notes, units } = table;
  const grid = asGrid(file, table);
  if (grid) return { format: 'points on a grid', surface: grid, notes, ...units };
  return {
    format: 'scattered points',
    surface: await triangulate(file, positions, heights),
    notes: [
      ...notes,
      'The points lie on no grid, so they are all taken as ground and joined by triangles, which bridge any gaps.',
    ],
    ...units,
  };
}
