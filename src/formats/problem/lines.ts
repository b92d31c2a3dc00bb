/** Lines that a road may cross, such as streams. */
import type { Point2 } from '../../shared/problem.js';
import type { Frame } from '../../shared/site.js';
import type { TerrainFile } from '../terrain/terrain-file.js';
import { shown } from '../text/phrases.js';
import { type Feature, fieldOf } from '../vector/feature.js';
import { readShapes, shapesOf, type Tagged } from './features.js';
import type { Fail } from './fields.js';
import { readInlineLines } from './polygons.js';
import type { LineSource } from './sources.js';

export interface Lines {
  /** In the working frame. */
  lines: Point2[][];
  /** The same in the terrain's coordinates: stored as `lines`, with no other key of the source, they load back. */
  written: Point2[][];
  /** Of each line, with a `nameField`. */
  names?: (string | undefined)[];
  notes: string[];
}

/** `key` is where the source stands in the problem, as in `crossings[0]`. Lines off the terrain are left out. */
export async function readLines(
  source: LineSource & { nameField?: string },
  key: string,
  folder: string,
  terrain: TerrainFile,
  frame: Frame,
  fail: Fail,
): Promise<Lines> {
  const { lines, layer, filter, crs, nameField } = source;
  const shapes = typeof lines === 'string' ? lines : readInlineLines(lines, `${key}.lines`, fail).map((line) => [line]);
  const notes: string[] = [];
  const nameOf = (feature: Feature): string | undefined =>
    String(fieldOf(feature, nameField as string) ?? '').trim() || undefined;
  const named = (feature: Feature): Tagged<string>[] =>
    shapesOf(feature, 'lines').map((line) => [line, nameOf(feature)]);
  const selected = { shapes, layer, filter, crs, shapesIn: nameField === undefined ? undefined : named };
  const read = await readShapes('lines', selected, { key, label: key, folder, terrain, notes, fail });
  const [written, names] = [read.shapes.flat(), selected.shapesIn && read.tags];
  if (names?.every((name) => name === undefined))
    notes.push(`${key}.nameField is ${shown(nameField)}, but no line on the terrain has a value there.`);
  return { lines: written.map((line) => line.map(frame.fromTerrain)), written, names, notes };
}
