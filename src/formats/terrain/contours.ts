/** Contour lines and spot heights, from any vector file. Their heights come from z or from a field. */
import { unitFromSpelling } from '../crs/units.js';
import { InputFile } from '../input-file.js';
import { findSidecar, projectionFile } from '../sidecars.js';
import { parseDecimal } from '../text/numbers.js';
import { listed, shown } from '../text/phrases.js';
import { type Feature, fieldOf, type Layer, type Path } from '../vector/feature.js';
import { readVectorFile } from '../vector/vector-file.js';
import { meshOfTriangles, trianglesOf } from './faces.js';
import { PointsBuilder } from './points-builder.js';
import type { TerrainOptions, TerrainSource } from './source.js';

const MAX_VERTICES = 10e6;
/** Of the rules for drawings. A problem that was stored without it keeps the terrain that the first version read. */
const READER_VERSION = 2;
const HEIGHT_NAME =
  /^(z|h|el|elev\w*|(contour|cont|spot)(el\w*|height|val\w*)?|height|alt(itud\w*)?|level|zval\w*|h(oe|o)he|hoogte|hojd|hoyde|cota|kota|quota|korkeus\w*)$/;
/** A drawing's flat linework lies at 0. The coast's contour does too, but then the next one is near. */
const MAX_INTERVALS_FROM_ZERO = 3;

function pathsOf({ polygons, lines, points }: Feature): Path[] {
  return [...polygons.flat(), ...lines, ...points];
}

function isAtZero(path: Path): boolean {
  for (let at = 2; at < path.length; at += 3) if (path[at] !== 0) return false;
  return true;
}

function heightIn(feature: Feature, field: string): number | undefined {
  return parseDecimal(
    String(fieldOf(feature, field))
      .trim()
      .replace(/^(-?\d+),(\d\d?)$/, '$1.$2'),
  );
}

/** A name may end in a unit, as in ELEV_FT. */
function readName(field: string): { isHeight: boolean; unit?: number } {
  const words = field
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
  const unit = words.length > 1 ? unitFromSpelling(words[words.length - 1]) : undefined;
  return { isHeight: HEIGHT_NAME.test(words.slice(0, unit ? -1 : undefined).join('')), unit };
}

/** The heights of the paths' first vertices, each once and in order. */
function levelsOf(features: Feature[]): number[] {
  const levels = new Set(features.flatMap((feature) => pathsOf(feature).map((path) => path[2])));
  return [...levels].filter(Number.isFinite).sort((a, b) => a - b);
}

/** Undefined for z. */
function chooseField(
  file: InputFile,
  features: Feature[],
  given: string | undefined,
  notes: string[],
): string | undefined {
  const names = new Set(features.flatMap(({ fields }) => Object.keys(fields)));
  const numeric = [...names].filter((name) => features.some((feature) => heightIn(feature, name) !== undefined));
  const choices = `its fields with numbers are ${listed(numeric)}`;
  if (given !== undefined) {
    if (numeric.some((name) => name.toLowerCase() === given.toLowerCase())) return given;
    throw file.error(`terrain.heightField is ${shown(given)}, but ${choices}.`);
  }
  const hasZ =
    levelsOf(features).length > 1 ||
    features.some((feature) => feature.areFaces && !pathsOf(feature).every(isAtZero)) ||
    features.some((feature) =>
      pathsOf(feature).some((path) => path[2] > path[path.length - 1] || path[2] < path[path.length - 1]),
    );
  const likely = numeric.filter(
    (name) => readName(name).isHeight && new Set(features.map((feature) => heightIn(feature, name))).size > 1,
  );
  if (!hasZ && likely.length !== 1)
    throw file.error(
      [
        `as terrain it needs heights, but its lines and points have no z, and ${choices}. Name the one with heights in terrain.heightField.`,
        ...notes,
      ].join(' '),
    );
  if (!hasZ || likely.length > 0)
    notes.push(
      `Heights are taken from ${hasZ ? 'z' : `the field ${shown(likely[0])}`}. To change that, set terrain.heightField.`,
    );
  return hasZ ? undefined : likely[0];
}

function zeroIsStray(levels: number[]): boolean {
  const others = levels.filter((level) => level !== 0);
  const intervals = others
    .slice(1)
    .map((level, i) => level - others[i])
    .sort((a, b) => a - b);
  const nearest = others.reduce((least, level) => Math.min(least, Math.abs(level)), Infinity);
  return nearest > MAX_INTERVALS_FROM_ZERO * Math.max(1, intervals[intervals.length >> 1]);
}

function checkLayers(file: InputFile, layers: Set<Layer>, { layer: chosen }: TerrainOptions, notes: string[]): void {
  const names = new Set([...layers].map(({ name }) => name));
  if (names.size < 2) return;
  if (new Set([...layers].filter(({ standsAlone }) => standsAlone).map((layer) => layer.crs()?.name)).size > 1)
    throw file.error(`its layers ${listed(names)} differ in CRS. Choose among them with terrain.layer.`);
  if (chosen === undefined)
    notes.push(`The layers ${listed(names)} are all taken as ground. To choose, set terrain.layer.`);
}

/** Null if the file has no features at all. */
export async function readContours(
  file: InputFile,
  options: TerrainOptions,
  isTile: boolean,
): Promise<TerrainSource | null> {
  const [features, notes]: [Feature[], string[]] = [[], []];
  let vertices = 0;
  const keep = (feature: Feature): void => {
    for (const path of pathsOf(feature)) vertices += path.length / 3;
    if (vertices > MAX_VERTICES)
      throw file.error(
        `it has more than ${MAX_VERTICES / 1e6} million vertices. Cut out the site first, with ogr2ogr -clipsrc.`,
      );
    features.push(feature);
  };
  const isEarlier = options.hash !== undefined && options.readerVersion === undefined;
  await readVectorFile(file, { ...options, isEarlier }, 'terrain', keep, notes);
  if (vertices === 0 && notes.length > 0) throw file.error(`it holds no lines or points. ${notes.join(' ')}`);
  if (vertices === 0) return null;
  const field = chooseField(file, features, options.heightField, notes);
  const mayDropZeros = field === undefined && options.nodata !== 'none';
  const dropsZeros = mayDropZeros && zeroIsStray(levelsOf(features));
  // Where only faces have heights, lines at 0 are the plan's, however low the ground lies.
  const dropsLinework =
    mayDropZeros && features.every((feature) => feature.areFaces || pathsOf(feature).every(isAtZero));
  const builder = new PointsBuilder();
  const layers = new Set<Layer>();
  const triangles: number[][][] = [];
  let leftOut = 0;
  for (const feature of features) {
    const level = field === undefined ? undefined : (heightIn(feature, field) ?? Number.NaN);
    for (const path of pathsOf(feature)) {
      const height = level ?? path[2];
      const isFace = feature.areFaces && level === undefined;
      const isFlat = isFace ? isAtZero(path) : height === 0 && path[path.length - 1] === 0;
      if (Number.isNaN(height) || (isFlat && (dropsZeros || (dropsLinework && !isFace)))) {
        leftOut++;
        continue;
      }
      if (isFace) for (const triangle of trianglesOf(path)) triangles.push(triangle);
      else builder.add(path, !feature.points.includes(path), level);
      layers.add(feature.layer);
    }
  }
  if (layers.size === 0) throw file.error('none of its lines and points has a height.');
  if (leftOut > 0)
    notes.push(
      `${leftOut} of the lines and points are left out, since they have no height${dropsZeros || dropsLinework ? ', or lie at 0' : ''}.`,
    );
  checkLayers(file, layers, options, notes);
  // Among lines, or in one of several tiles, the faces' edges are breaklines of a surface that is made anew.
  const isMesh = builder.count === 0 && triangles.length > 0 && !isTile;
  if (!isMesh) for (const corners of triangles) builder.add([...corners, corners[0]].flat(), true);
  const [{ crs, isDrawing, drawingUnit }] = layers;
  const table = /\.shp$/i.test(file.path) && findSidecar(file.path, '.dbf');
  const beside = projectionFile(file.path);
  return {
    format: isMesh ? 'faces' : 'contours',
    surface: isMesh ? meshOfTriangles(triangles) : { ...builder.points(), areContours: true },
    drawingUnit,
    settled: isDrawing && !isEarlier ? { readerVersion: READER_VERSION } : {},
    ...beside,
    crs: () => crs() ?? beside.crs?.() ?? null,
    heightUnit: field === undefined ? undefined : readName(field).unit,
    parts: table ? [new InputFile(table).close()] : [],
    notes: () => notes,
  };
}
