/** The problem as results keep it: a problem file in its own right, which loads back to the same problem. */
import type { Problem, Zone } from '../../shared/problem.js';
import type { Site } from '../../shared/site.js';
import { unitName } from '../crs/units.js';
import type { TerrainFile } from '../terrain/terrain-file.js';
import { shown } from '../text/phrases.js';
import type { Fail } from './fields.js';
import { pathFor } from './paths.js';
import { planOf } from './places.js';
import { PROBLEM_FORMAT, type ProblemFile } from './schema.js';

function defined(record: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));
}

/** What was assumed is written down, so that the stored problem does not depend on the files beside the terrain. */
export function settledTerrain({ terrain }: ProblemFile, file: TerrainFile, fail: Fail): ProblemFile['terrain'] {
  const hash = file.hash();
  if (terrain.hash !== undefined && terrain.hash !== hash)
    fail(
      `terrain.hash is ${shown(terrain.hash)}, but ${file.path} has ${shown(hash)}, so it is not the terrain that ` +
        'this problem was solved on. Give that file with --terrain; or, to use this one, remove terrain.hash.',
    );
  const unit = file.crs || file.unit === null ? terrain.unit : unitName(file.unit);
  const crs = terrain.crs ?? file.crs?.name;
  return { ...terrain, path: file.path, crs, unit, heightUnit: unitName(file.heightUnit), hash };
}

/** `zones` are in the terrain's coordinates. */
export function storedForm(
  spec: ProblemFile,
  terrain: ProblemFile['terrain'],
  zones: Zone[],
  problem: Problem,
): Site['stored'] {
  const { intersectionPoints, segmentsPerTangent, limits, section, costs, via } = spec;
  return (folder) =>
    defined({
      format: PROBLEM_FORMAT,
      terrain: defined({ ...terrain, path: pathFor(folder, terrain.path) }),
      start: [...planOf(spec.start), problem.start[2]],
      end: [...planOf(spec.end), problem.end[2]],
      intersectionPoints,
      corridorWidth: problem.corridorWidth,
      segmentsPerTangent,
      limits,
      section,
      costs,
      zones,
      via,
    });
}
