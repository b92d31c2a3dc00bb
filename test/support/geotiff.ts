/** Writes GeoTIFFs in the layouts that real ones have. It shares no code with the reader. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { deflateSync } from 'node:zlib';

const SAMPLE_TYPES = {
  Uint8: [1, 1],
  Uint16: [1, 2],
  Int16: [2, 2],
  Int32: [2, 4],
  Float32: [3, 4],
  Float64: [3, 8],
} as const;
const [ASCII, SHORT, LONG, DOUBLE] = [2, 3, 4, 12];
const FIELDS = { [ASCII]: ['Uint8', 1], [SHORT]: ['Uint16', 2], [LONG]: ['Uint32', 4], [DOUBLE]: ['Float64', 8] };

export interface GeoTiff {
  columns: number;
  rows: number;
  /** Rows count from the file's first, which is the north unless `tags` say otherwise. */
  value: (column: number, row: number, band: number) => number;
  /** The outer corner of the first pixel. */
  corner?: [west: number, north: number];
  cell?: number | [dx: number, dy: number];
  /** Whole numbers are stored in the key itself; a list goes among the doubles. EPSG:32610 by default. */
  geoKeys?: Record<number, number | number[]>;
  type?: keyof typeof SAMPLE_TYPES;
  bands?: number;
  planar?: boolean;
  bigEndian?: boolean;
  bigTiff?: boolean;
  compression?: 'none' | 'deflate' | 'lzw' | 'packbits';
  predictor?: 1 | 2 | 3;
  tile?: number;
  rowsPerStrip?: number;
  nodata?: string;
  /** Blocks for which this is false are left out, as in a sparse file. */
  stores?: (left: number, top: number) => boolean;
  /** Further tags, by number: text, or a field type and its values. Null removes one. */
  tags?: Record<number, string | [type: number, values: number[]] | null>;
}

function lzw(bytes: Uint8Array): Uint8Array {
  const out: number[] = [];
  let [table, width, held, bits] = [new Map<number, number>(), 9, 0, 0];
  const put = (code: number) => {
    bits = (bits << width) | code;
    for (held += width; held >= 8; held -= 8) out.push((bits >>> (held - 8)) & 255);
  };
  put(256);
  let prefix = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const known = table.get(prefix * 256 + byte);
    if (known === undefined) {
      put(prefix);
      table.set(prefix * 256 + byte, 258 + table.size);
      if (258 + table.size === 4094) {
        put(256);
        [table, width] = [new Map(), 9];
      } else if (258 + table.size === 1 << width) width++;
    }
    prefix = known ?? byte;
  }
  for (const code of [prefix, 257, 0]) put(code);
  return Uint8Array.from(out);
}

function packBits(bytes: Uint8Array): Uint8Array {
  const out: number[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    const group = [...bytes.subarray(at, at + 4)];
    if (group.length === 4 && new Set(group).size === 1) out.push(253, group[0]);
    else out.push(group.length - 1, ...group);
  }
  return Uint8Array.from(out);
}

const COMPRESSIONS = {
  none: [1, (bytes: Uint8Array) => bytes],
  lzw: [5, lzw],
  deflate: [8, deflateSync],
  packbits: [32773, packBits],
} as const;

function pack(type: string, size: number, values: ArrayLike<number>, little: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(values.length * size));
  const set = view[`set${type}`].bind(view);
  for (let i = 0; i < values.length; i++) set(i * size, values[i], little);
  return new Uint8Array(view.buffer);
}

/** `stride` is the number of interleaved bands. */
function encodeRow(values: number[], { type = 'Float32', predictor, bigEndian }: GeoTiff, stride: number): Uint8Array {
  const size = SAMPLE_TYPES[type][1];
  if (predictor !== 2 && predictor !== 3) return pack(type, size, values, !bigEndian);
  const big = pack(type, size, values, false);
  if (predictor === 3) {
    const planes = big.map((_, i) => big[(i % values.length) * size + Math.floor(i / values.length)]);
    return planes.map((byte, i) => byte - (planes[i - stride] ?? 0));
  }
  const word = (i: number) => (i < 0 ? 0n : BigInt(`0x${Buffer.from(big.buffer, i * size, size).toString('hex')}`));
  const differences = values.map((_, i) => {
    const hex = BigInt.asUintN(8 * size, word(i) - word(i - stride)).toString(16);
    const bytes = Buffer.from(hex.padStart(2 * size, '0'), 'hex');
    return bigEndian ? bytes : bytes.reverse();
  });
  return Buffer.concat(differences);
}

function geoKeyTags(keys: NonNullable<GeoTiff['geoKeys']>): GeoTiff['tags'] {
  const doubles: number[] = [];
  const entries = Object.entries(keys).map(([id, value]) =>
    Array.isArray(value)
      ? [Number(id), 34736, value.length, doubles.push(...value) - value.length]
      : [Number(id), 0, 1, value],
  );
  return {
    34735: [SHORT, [1, 1, 0, entries.length, ...entries.flat()]],
    34736: doubles.length ? [DOUBLE, doubles] : null,
  };
}

export function writeGeoTiff(path: string, tiff: GeoTiff): string {
  const { columns, rows, value, tile, planar, bigTiff, bands = 1, corner = [500_000, 4_200_000], cell = 10 } = tiff;
  const little = !tiff.bigEndian;
  const [kind, size] = SAMPLE_TYPES[tiff.type ?? 'Float32'];
  const [compression, compress] = COMPRESSIONS[tiff.compression ?? 'none'];
  const [width, height] = tile ? [tile, tile] : [columns, tiff.rowsPerStrip ?? 4];
  const descriptor = openSync(path, 'w');
  let end = 16;
  const append = (bytes: Uint8Array) => {
    end += writeSync(descriptor, bytes, 0, bytes.length, end);
    return end - bytes.length;
  };

  const [offsets, counts]: number[][] = [[], []];
  const stride = planar ? 1 : bands;
  for (let plane = 0; plane < bands / stride; plane++) {
    for (let top = 0; top < rows; top += height) {
      for (let left = 0; left < columns; left += width) {
        const line = (_: unknown, j: number) => {
          const values: number[] = [];
          for (let i = 0; i < width * stride; i++) {
            const column = left + Math.floor(i / stride);
            values.push(column < columns && top + j < rows ? value(column, top + j, plane + (i % stride)) : 0);
          }
          return encodeRow(values, tiff, stride);
        };
        const stored = tiff.stores?.(left, top) ?? true;
        const lines = stored ? Array.from({ length: tile ?? Math.min(height, rows - top) }, line) : [];
        const bytes = stored ? compress(Buffer.concat(lines)) : new Uint8Array();
        offsets.push(stored ? append(bytes) : 0);
        counts.push(bytes.length);
      }
    }
  }

  const layout: GeoTiff['tags'] = tile
    ? { 322: [LONG, [tile]], 323: [LONG, [tile]], 324: [LONG, offsets], 325: [LONG, counts] }
    : { 273: [LONG, offsets], 278: [LONG, [height]], 279: [LONG, counts] };
  const tags: GeoTiff['tags'] = {
    256: [LONG, [columns]],
    257: [LONG, [rows]],
    258: [SHORT, Array(bands).fill(8 * size)],
    259: [SHORT, [compression]],
    262: [SHORT, [1]],
    277: [SHORT, [bands]],
    284: [SHORT, [planar ? 2 : 1]],
    317: [SHORT, [tiff.predictor ?? 1]],
    339: [SHORT, Array(bands).fill(kind)],
    33550: [DOUBLE, [...(Array.isArray(cell) ? cell : [cell, cell]), 0]],
    33922: [DOUBLE, [0, 0, 0, ...corner, 0]],
    42113: tiff.nodata ?? null,
    ...layout,
    ...geoKeyTags(tiff.geoKeys ?? { 1024: 1, 3072: 32610 }),
    ...tiff.tags,
  };
  const short = (number: number) => pack('Uint16', 2, [number], little);
  const long = (number: number) => pack('Uint32', 4, bigTiff ? (little ? [number, 0] : [0, number]) : [number], little);
  const entries = Object.entries(tags).flatMap(([tag, content]) => {
    if (content === null) return [];
    const [type, values] = typeof content === 'string' ? [ASCII, [...Buffer.from(`${content}\0`)]] : content;
    const bytes = pack(FIELDS[type][0], FIELDS[type][1], values, little);
    const room = bigTiff ? 8 : 4;
    const field = bytes.length <= room ? Buffer.concat([bytes], room) : long(append(bytes));
    return [Buffer.concat([short(Number(tag)), short(type), long(values.length), field])];
  });
  const directory = append(Buffer.concat([(bigTiff ? long : short)(entries.length), ...entries, long(0)]));
  const version = bigTiff ? [short(43), short(8), short(0)] : [short(42)];
  const header = Buffer.concat([Buffer.from(little ? 'II' : 'MM'), ...version, long(directory)]);
  writeSync(descriptor, header, 0, header.length, 0);
  closeSync(descriptor);
  return path;
}
