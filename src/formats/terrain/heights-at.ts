import type { Point2 } from '../../shared/problem.js';
import { groundHeight } from '../../shared/road/ground.js';
import { TileCover } from '../../shared/terrain/tile-cover.js';
import { chooseFrame } from '../crs/frame.js';
import { chooseLattice, loadTiles } from './lattice.js';
import type { TerrainFile } from './terrain-file.js';

/**
 * The ground under a road that starts at the first of these points that is on the terrain, at each of them. NaN where
 * it has none. The points are in the file's coordinates.
 */
export function heightsAt(file: TerrainFile, points: Point2[], cellSize?: number): number[] {
  const start = points.find((point) => !Number.isNaN(file.samples.nearest(point)));
  const working = start && chooseFrame(file.crs, file.unit ?? 1, start);
  if (!working) return points.map(() => Number.NaN);
  const lattice = chooseLattice(file, working, start, cellSize);
  const places = points.map(working.frame.fromTerrain);
  const cover = new TileCover(lattice.grid, lattice.grid.dx);
  for (const place of places) if (place.every(Number.isFinite)) cover.addBand([place, place], 0);
  const terrain = loadTiles(lattice, cover.tiles());
  return places.map(([x, y]) => (Number.isFinite(x + y) ? groundHeight(terrain, 'ground', x, y) : Number.NaN));
}
