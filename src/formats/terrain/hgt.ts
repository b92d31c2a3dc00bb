/** SRTM tiles: one square degree of big-endian 16-bit meters, north row first, placed by the file's name. */
import { basename } from 'node:path';
import { WGS84 } from '../crs/crs.js';
import type { InputFile } from '../input-file.js';
import { type TerrainSource, upright } from './source.js';

/** Three arc-seconds, one, one by two as at high latitudes, and a half. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
  [7201, 7201],
];
const BLOCK_ROWS = 16;

export function readHgt(file: InputFile): TerrainSource {
  const name = /([NS])(\d\d)_?([EW])(\d{3})/i.exec(basename(file.path))?.map((part) => part.toUpperCase());
  if (!name || Number(name[2]) > 90 || Number(name[4]) > 180)
    throw file.error('an .hgt file is placed by its name, which must give its south-west corner, as in N44W072.hgt.');
  const shape = SHAPES.find(([columns, rows]) => 2 * columns * rows === file.size);
  if (!shape)
    throw file.error(
      `the file has ${file.size} bytes, but an SRTM tile has 2884802 (3 arc-seconds) or 25934402 (1 arc-second). ` +
        'It may be truncated; download it again.',
    );
  const [columns, rows] = shape;
  const south = Number(name[2]) * (name[1] === 'S' ? -1 : 1);
  const west = Number(name[4]) * (name[3] === 'W' ? -1 : 1);
  const blockBytes = 2 * columns * BLOCK_ROWS;
  return {
    format: 'SRTM tile',
    surface: {
      kind: 'raster',
      columns,
      rows,
      placement: upright(west, south + 1, 1 / (columns - 1), -1 / (rows - 1)),
      blockColumns: columns,
      blockRows: BLOCK_ROWS,
      readBlock: (_, down) =>
        new Int16Array(Buffer.from(file.readUpTo(down * blockBytes, blockBytes).buffer).swap16().buffer),
    },
    crs: () => WGS84,
    heightUnit: 1,
    nodata: -32768,
  };
}
