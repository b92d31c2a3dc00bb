import type { InputFile } from '../input-file.js';
import type { Mesh } from './source.js';

export async function triangulate(file: InputFile, positions: Float64Array, heights: Float64Array): Promise<Mesh> {
  const { default: Delaunator } = await import('delaunator');
  const triangles = heights.length < 3 ? new Uint32Array() : new Delaunator(positions).triangles;
  if (triangles.length === 0)
    throw file.error(
      `its ${heights.length} points make no surface, which needs at least three that are not in one line.`,
    );
  return { kind: 'mesh', positions, heights, triangles };
}
