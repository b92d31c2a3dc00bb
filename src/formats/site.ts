/** From a problem file to a problem with its terrain loaded. */
import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import type { Design } from '../shared/design.js';
import { InputError } from '../shared/errors.js';
import type { Box, Point2, Point3, Problem, Via } from '../shared/problem.js';
import { groundHeight } from '../shared/road/ground.js';
import type { Site } from '../shared/site.js';
import { chooseFrame } from './crs/frame.js';
import { unitName } from './crs/units.js';
import { defaultCorridor, type Route, tilesToLoad } from './problem/corridor.js';
import { inFile } from './problem/fields.js';
import { pathFor, pathFrom } from './problem/paths.js';
import { boxInFrame, checkBoxes, checkNotAvoided, checkOnTerrain, planOf, whereTerrainIs } from './problem/places.js';
import type { Fail } from './problem/polygons.js';
import { PROBLEM_FORMAT, type ProblemFile, parseProblem } from './problem/schema.js';
import { mapPolygons, readZones } from './problem/zones.js';
import { chooseLattice, loadTiles } from './terrain/lattice.js';
import { METERS_PER_DEGREE, type TerrainFile, withTerrainFile } from './terrain/terrain-file.js';
import { shown, shownPoint } from './text/phrases.js';
import { isRecord, readJsonOrYaml } from './text/structured.js';

export interface SiteOptions {
  /** The tiles under these load too. */
  designs?: Design[];
  /** Replaces the problem's own path, for a terrain file that has moved. */
  terrainPath?: string;
  name?: string;
  /** The file that holds the problem, for messages. */
  file?: string;
}

/** Below this, a grade limit was more likely meant as a fraction. */
const LEAST_USUAL_GRADE_PERCENT = 0.5;
const MIN_ROAD_METERS = 0.01;

function stemOf(path: string): string {
  return basename(path, extname(path));
}

function checkedHash(file: TerrainFile, expected: string | undefined, fail: Fail): string {
  const hash = file.hash();
  if (expected !== undefined && expected !== hash)
    fail(
      `terrain.hash is ${shown(expected)}, but ${file.path} has ${shown(hash)}, so it is not the terrain that this problem ` +
        'was solved on. Give that file with --terrain; or, to use this one, remove terrain.hash.',
    );
  return hash;
}

function checkPlaces(spec: ProblemFile, file: TerrainFile, fail: Fail): void {
  const unit = file.unit ?? METERS_PER_DEGREE;
  checkOnTerrain('start', spec.start, file, fail);
  checkOnTerrain('end', spec.end, file, fail);
  for (const [i, { at, within }] of spec.via.entries()) checkOnTerrain(`via[${i}].at`, at, file, fail, within / unit);
  if (Array.isArray(spec.intersectionPoints))
    checkBoxes(spec.intersectionPoints as Box[], file, spec.limits.maxRadius / unit, fail);
  if (Math.hypot(spec.end[0] - spec.start[0], spec.end[1] - spec.start[1]) * unit < MIN_ROAD_METERS)
    fail(`end is ${shownPoint(spec.end)}, the same place as start, but must be another.`);
}

/** What was assumed is written down, so that the stored problem does not depend on the files beside the terrain. */
function settledTerrain({ terrain }: ProblemFile, file: TerrainFile, hash: string): ProblemFile['terrain'] {
  const unit = file.crs || file.unit === null ? terrain.unit : unitName(file.unit);
  return { ...terrain, crs: terrain.crs ?? file.crs?.name, unit, heightUnit: unitName(file.heightUnit), hash };
}

function buildSite(spec: ProblemFile, file: TerrainFile, folder: string, options: SiteOptions): Site {
  const fail: Fail = (message) => {
    throw new InputError(inFile(options.file ?? '', message));
  };
  const hash = checkedHash(file, spec.terrain.hash, fail);
  checkPlaces(spec, file, fail);
  const working =
    chooseFrame(file.crs, file.unit ?? 1, planOf(spec.start)) ??
    fail(
      `start is ${shownPoint(spec.start)}, which is nowhere on the globe in the CRS of ${file.path}. Set terrain.crs to the right one.`,
    );
  const { frame } = working;
  const lattice = chooseLattice(file, working, planOf(spec.start), spec.terrain.cellSize);
  const inFrame = (point: number[]): Point2 | Point3 =>
    [...frame.fromTerrain(planOf(point)), ...point.slice(2)] as Point2 | Point3;

  const written = readZones(spec.zones, folder, file, fail);
  const zones =
    working.scale === 1
      ? written.zones
      : written.zones.map((zone) => ({ ...zone, polygons: mapPolygons(zone.polygons, frame.fromTerrain) }));
  const via = spec.via.map(({ at, within }): Via => ({ at: inFrame(at), within }));
  for (const end of ['start', 'end'] as const)
    checkNotAvoided(end, spec[end], { at: inFrame(spec[end]), within: 0 }, zones, fail);
  for (const [i, point] of via.entries()) checkNotAvoided(`via[${i}].at`, spec.via[i].at, point, zones, fail);

  const { intersectionPoints: points = null, segmentsPerTangent, section, costs } = spec;
  const { designSpeed: _designSpeed, ...limits } = spec.limits;
  const intersectionPoints = Array.isArray(points)
    ? points.map((box) => boxInFrame(box as Box, frame.fromTerrain))
    : points;
  const stops = [spec.start, ...spec.via.map(({ at }) => at), spec.end];
  const route: Route = {
    stops: stops.map((stop) => frame.fromTerrain(planOf(stop))),
    heights: stops.map((stop) => stop[2] ?? file.samples.nearest(planOf(stop))),
    boxes: Array.isArray(intersectionPoints) ? intersectionPoints : null,
    maxGradePercent: limits.maxGradePercent,
    section,
  };
  const corridor = spec.corridorWidth ? { width: spec.corridorWidth, notes: [] } : defaultCorridor(lattice.grid, route);
  const terrain = loadTiles(lattice, tilesToLoad(lattice.grid, route, corridor.width, options.designs ?? [], fail));

  const notes = [...file.notes(), ...working.notes, ...lattice.notes, ...written.notes, ...corridor.notes];
  const [start, end] = (['start', 'end'] as const).map((field): Point3 => {
    const [x, y, z] = inFrame(spec[field]);
    const ground = groundHeight(terrain, section.model, x, y);
    if (Number.isNaN(ground))
      fail(
        `${field} is ${shownPoint(spec[field])}, on a hole in the terrain or at its very edge, where there is no data. Move it onto the ground. ${whereTerrainIs(file)}`,
      );
    if (z !== undefined && Math.abs(z - ground) > limits.maxOffset)
      notes.push(
        `${field} has a z of ${z} m, but the ground there is at ${ground.toFixed(1)} m. A z is always in meters.`,
      );
    return [x, y, z ?? ground];
  });
  const problem: Problem = {
    start,
    end,
    intersectionPoints,
    corridorWidth: corridor.width,
    segmentsPerTangent,
    limits,
    section,
    costs,
    zones,
    via,
  };

  if (limits.maxGradePercent < LEAST_USUAL_GRADE_PERCENT)
    notes.push(
      `limits.maxGradePercent is ${limits.maxGradePercent}, which is nearly level. It is in percent: for 15%, write 15.`,
    );
  const stored = {
    format: PROBLEM_FORMAT,
    terrain: settledTerrain(spec, file, hash),
    start: [...planOf(spec.start), start[2]],
    end: [...planOf(spec.end), end[2]],
    intersectionPoints: spec.intersectionPoints,
    corridorWidth: route.boxes ? spec.corridorWidth : corridor.width,
    segmentsPerTangent,
    limits: spec.limits,
    section,
    costs,
    zones: written.zones,
    via: spec.via,
  };
  return { name: options.name ?? stemOf(file.path), problem, terrain, frame, notes, stored: storer(stored, file.path) };
}

/** Made apart from `buildSite`, so that a site does not keep the terrain file's blocks alive. */
function storer(problem: { terrain: object }, terrainPath: string): Site['stored'] {
  const defined = (record: object): Record<string, unknown> =>
    Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));
  return (folder) =>
    defined({ ...problem, terrain: defined({ ...problem.terrain, path: pathFor(folder, terrainPath) }) });
}

/** `problem` is as in a problem file, or as stored in front.json. Its paths are relative to `folder`. */
export async function siteFromProblem(problem: unknown, folder: string, options: SiteOptions = {}): Promise<Site> {
  const spec = parseProblem(problem, options.file ?? '');
  const path = options.terrainPath ?? pathFrom(folder, spec.terrain.path);
  if (options.terrainPath === undefined && (options.file || spec.terrain.hash) && !existsSync(path)) {
    const advice = spec.terrain.hash
      ? 'If it has moved, give it with --terrain.'
      : 'Paths are relative to the problem file.';
    throw new InputError(
      inFile(options.file ?? '', `terrain is ${shown(spec.terrain.path)}, but there is no file ${path}. ${advice}`),
    );
  }
  return withTerrainFile(path, spec.terrain, (file) => buildSite(spec, file, folder, options));
}

/** A front.json stands for the problem that it holds. */
export async function loadSite(problemPath: string, options: SiteOptions = {}): Promise<Site> {
  const notes: string[] = [];
  const content = await readJsonOrYaml(problemPath, notes);
  const problem = isRecord(content) && 'designs' in content && 'problem' in content ? content.problem : content;
  const site = await siteFromProblem(problem, dirname(problemPath), {
    name: stemOf(problemPath),
    file: problemPath,
    ...options,
  });
  return { ...site, notes: [...notes, ...site.notes] };
}
