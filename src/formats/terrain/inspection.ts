/** What `inspect` says of a terrain file. */
import type { Box, Point2 } from '../../shared/problem.js';
import { transformBetween, WGS84 } from '../crs/crs.js';
import { describeUnit } from '../crs/units.js';
import type { LatLon } from '../lat-lon.js';
import { shownPoint, tidy } from '../text/phrases.js';
import { describeExtent, middleOf } from './extent.js';
import { inTerrainCoordinates } from './place.js';
import type { TerrainOptions } from './source.js';
import { withTerrainFile } from './terrain-file.js';

/** Some seconds of decoding. */
const MAX_SCANNED_SAMPLES = 500e6;

export interface Inspection {
  format: string;
  columns: number;
  rows: number;
  crs: string | null;
  unit: string;
  heightUnit: string;
  /** In the file's unit, from column to column and from row to row. */
  spacing: Point2;
  extent: Box;
  /** Longitude and latitude of the middle; null without a CRS. */
  center: Point2 | null;
  /** In meters; null if the file has no ground at all. */
  minHeight: number | null;
  maxHeight: number | null;
  /** In meters: the nearest sample, and the height that a road would have there, which lies between samples. */
  at: { x: number; y: number; sample: number | null; height: number | null }[];
  notes: string[];
}

/** The shortest decimal that is this float32, so that 252.89 does not show as 252.88999938964844. */
function heightOrNull(height: number): number | null {
  if (!Number.isFinite(height)) return null;
  const forms = [6, 7, 8, 9].map((digits) => Number(height.toPrecision(digits)));
  return forms.find((form) => Math.fround(form) === Math.fround(height)) ?? height;
}

export function inspectTerrain(
  path: string | string[],
  options: TerrainOptions,
  points: (number[] | LatLon)[],
): Promise<Inspection> {
  return withTerrainFile(path, options, async (file) => {
    const { samples, crs, extent } = file;
    const { xPerColumn, yPerColumn, xPerRow, yPerRow } = samples.placement;
    const { low, high, complete } = file.heightRange(MAX_SCANNED_SAMPLES);
    const places = points.map((point) => inTerrainCoordinates(point, '--at', file).slice(0, 2) as Point2);
    const heights =
      places.length > 0 ? (await import('./heights-at.js')).heightsAt(file, places, options.cellSize) : [];
    const at = places.map(([x, y], i) => ({
      x,
      y,
      sample: heightOrNull(samples.nearest([x, y])),
      height: Number.isNaN(heights[i]) ? null : Number(heights[i].toFixed(3)),
    }));
    const notes = file.notes();
    if (!complete) notes.push('The range of heights is that of a sample, spread over the terrain.');
    const center = crs && transformBetween(crs, WGS84)(middleOf(extent));
    return {
      format: file.format,
      columns: samples.columns,
      rows: samples.rows,
      crs: crs?.name ?? null,
      unit: file.unit === null ? 'degrees' : describeUnit(file.unit),
      heightUnit: describeUnit(file.heightUnit),
      spacing: [Math.hypot(xPerColumn, yPerColumn), Math.hypot(xPerRow, yPerRow)],
      extent,
      center: center?.every(Number.isFinite) ? center : null,
      minHeight: heightOrNull(low),
      maxHeight: heightOrNull(high),
      at,
      notes,
    };
  });
}

export function describeInspection(inspection: Inspection): string {
  const { format, columns, rows, spacing, unit, heightUnit, crs, extent, center, minHeight, maxHeight, at } =
    inspection;
  const meters = (height: number | null): string => (height === null ? 'no ground' : `${Number(height.toFixed(2))} m`);
  const stored = heightUnit === 'meters' ? '' : `, stored in ${heightUnit}`;
  const lines = [
    ['Format', format],
    [
      'Samples',
      `${columns} columns × ${rows} rows, ${spacing.map((step) => tidy(Number(step.toPrecision(6)))).join(' × ')} ` +
        `${unit} apart`,
    ],
    ['CRS', crs ?? 'none'],
    ['Extent', describeExtent(extent)],
    ...(center ? [['Center', `longitude ${center[0].toFixed(5)}, latitude ${center[1].toFixed(5)}`]] : []),
    ['Heights', minHeight === null ? 'none' : `${meters(minHeight)} to ${meters(maxHeight)}${stored}`],
    ...at.map(({ x, y, sample, height }) => [
      'At',
      `${shownPoint([x, y])}: ${meters(height)}${sample === null ? '' : ` for a road; the nearest sample is ${meters(sample)}`}`,
    ]),
  ];
  return lines.map(([label, text]) => label.padEnd(9) + text).join('\n');
}
