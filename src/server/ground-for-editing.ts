import { encodeHeightsMessage } from '../report/heights-message.js';
import type { GroundHeader } from '../report/workbench-api.js';
import type { StandardDesign } from '../shared/design.js';
import type { Job } from '../shared/evaluator.js';
import { sectionReach } from '../shared/road/section-reach.js';
import { TILE_CELLS, tileHeights } from '../shared/terrain/terrain.js';
import { TileCover } from '../shared/terrain/tile-cover.js';

/** The exact ground about a road, with room to move it: the page prices with this what `evaluate` would. */
export function groundForEditing({ problem, terrain }: Job, design: StandardDesign): Uint8Array<ArrayBuffer> {
  const { grid } = terrain;
  const { start, end, section, baseline } = problem;
  const cover = new TileCover(grid, sectionReach(section) + TILE_CELLS * Math.min(grid.dx, grid.dy));
  cover.addDesign([start[0], start[1]], design, [end[0], end[1]]);
  if (baseline) cover.addGeometry(baseline.geometry);
  const tiles = cover.tiles().filter((tile) => terrain.tiles.includes(tile));
  const heights = tiles.map((tile) => tileHeights(terrain, terrain.tiles.indexOf(tile)));
  return encodeHeightsMessage({ problem, grid, tiles } satisfies GroundHeader, heights);
}
