/** Lays a lattice over triangles. */
import { boundsOf } from '../../shared/terrain/bounds.js';
import { type Mesh, type Raster, upright } from './source.js';

const BLOCK_SIDE = 256;
const MEASURED_TRIANGLES = 10_000;
/** A surface of a few large triangles still gets about this many samples, to keep its creases and its rim. */
const MIN_SAMPLES = 250_000;
/** Earthwork gains nothing from finer cells, except on a site so small that its rim matters. */
const FINE_CELL_METERS = 0.5;
const MIN_CELL_METERS = 0.1;
/** A sample on an edge belongs to both triangles. */
const EDGE_TOLERANCE = 1e-9;

/** Twice the signed area. */
function doubleArea({ positions: p, triangles }: Mesh, at: number): number {
  const [a, b, c] = [2 * triangles[at], 2 * triangles[at + 1], 2 * triangles[at + 2]];
  return (p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[c] - p[a]) * (p[b + 1] - p[a + 1]);
}

/** The side of a square with two median triangles' area, which one stray point does not sway. */
export function typicalSpacing(mesh: Mesh): number {
  const stride = 3 * Math.ceil(mesh.triangles.length / 3 / MEASURED_TRIANGLES);
  const areas: number[] = [];
  for (let at = 0; at < mesh.triangles.length; at += stride) areas.push(Math.abs(doubleArea(mesh, at)));
  return Math.sqrt(areas.sort((a, b) => a - b)[areas.length >> 1]);
}

/** A round size in the mesh's own unit, about half its typical spacing. */
export function defaultCellSize(mesh: Mesh, metersPerUnit: number): number {
  let area = 0;
  for (let at = 0; at < mesh.triangles.length; at += 3) area += Math.abs(doubleArea(mesh, at)) / 2;
  const forDetail = Math.max(typicalSpacing(mesh) / 2, FINE_CELL_METERS / metersPerUnit);
  const size = Math.max(Math.min(forDetail, Math.sqrt(area / MIN_SAMPLES)), MIN_CELL_METERS / metersPerUnit);
  const exponent = Math.floor(Math.log10(size));
  return [5, 2, 1].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round <= size) ?? size;
}

/** Samples lie on multiples of `cell`, and take their heights from the triangle that they are in. */
export function rasterOfMesh(mesh: Mesh, cell: number): Raster {
  const { positions, heights, triangles } = mesh;
  const bounds = boundsOf(positions);
  const [west, south] = [bounds.x[0], bounds.y[0]].map((low) => Math.floor(low / cell) * cell);
  const columnOf = (at: number): number => (positions[2 * triangles[at]] - west) / cell;
  const rowOf = (at: number): number => (positions[2 * triangles[at] + 1] - south) / cell;

  const bands = new Map<number, Uint32Array>();
  const trianglesInBand = (band: number): Uint32Array => {
    let found = bands.get(band);
    if (!found) {
      const list: number[] = [];
      for (let at = 0; at < triangles.length; at += 3) {
        const [a, b, c] = [rowOf(at), rowOf(at + 1), rowOf(at + 2)];
        if (Math.max(a, b, c) >= band * BLOCK_SIDE - 1 && Math.min(a, b, c) <= (band + 1) * BLOCK_SIDE) list.push(at);
      }
      found = Uint32Array.from(list);
      bands.set(band, found);
    }
    return found;
  };

  const block = new Float32Array(BLOCK_SIDE * BLOCK_SIDE);
  const paint = (at: number, left: number, bottom: number): void => {
    const [ax, bx, cx] = [columnOf(at) - left, columnOf(at + 1) - left, columnOf(at + 2) - left];
    const first = Math.max(0, Math.floor(Math.min(ax, bx, cx)));
    const last = Math.min(BLOCK_SIDE - 1, Math.ceil(Math.max(ax, bx, cx)));
    if (first > last) return;
    const [ay, by, cy] = [rowOf(at) - bottom, rowOf(at + 1) - bottom, rowOf(at + 2) - bottom];
    const [az, bz, cz] = [heights[triangles[at]], heights[triangles[at + 1]], heights[triangles[at + 2]]];
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    if (area === 0 || Number.isNaN(az + bz + cz)) return;
    const top = Math.min(BLOCK_SIDE - 1, Math.ceil(Math.max(ay, by, cy)));
    for (let y = Math.max(0, Math.floor(Math.min(ay, by, cy))); y <= top; y++) {
      for (let x = first; x <= last; x++) {
        const u = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const v = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        if (u >= -EDGE_TOLERANCE && v >= -EDGE_TOLERANCE && u + v <= 1 + EDGE_TOLERANCE)
          block[y * BLOCK_SIDE + x] = az + u * (bz - az) + v * (cz - az);
      }
    }
  };

  return {
    kind: 'raster',
    columns: Math.ceil((bounds.x[1] - west) / cell) + 1,
    rows: Math.ceil((bounds.y[1] - south) / cell) + 1,
    placement: upright(west, south, cell, cell),
    blockColumns: BLOCK_SIDE,
    blockRows: BLOCK_SIDE,
    readBlock(across, down) {
      block.fill(Number.NaN);
      for (const at of trianglesInBand(down)) paint(at, across * BLOCK_SIDE, down * BLOCK_SIDE);
      return block;
    },
  };
}
