/** The tags of a TIFF or BigTIFF image, in either byte order. Nothing is allocated that the file does not hold. */
import type { InputFile } from '../../input-file.js';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
} as const;

type ValueReader = (view: DataView, at: number, littleEndian: boolean) => number;

const BYTE: [number, ValueReader] = [1, (view, at) => view.getUint8(at)];
const LONG: [number, ValueReader] = [4, (view, at, little) => view.getUint32(at, little)];
const LONG8: [number, ValueReader] = [8, (view, at, little) => Number(view.getBigUint64(at, little))];
const SHORT: [number, ValueReader] = [2, (view, at, little) => view.getUint16(at, little)];
/** Size and reader, by field type. The tags that are read here use no others. */
const FIELD_TYPES: Record<number, [bytes: number, read: ValueReader]> = {
  1: BYTE,
  2: BYTE,
  3: SHORT,
  4: LONG,
  7: BYTE,
  8: SHORT,
  9: LONG,
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: LONG8,
};
const MAX_IMAGES = 64;
const MAX_ENTRIES = 4096;
const MAX_VALUES = 32e6;

interface Entry {
  type: number;
  count: number;
  position: number;
}

export class TiffImage {
  constructor(
    readonly file: InputFile,
    readonly littleEndian: boolean,
    private readonly entries: Map<number, Entry>,
  ) {}

  has(tag: number): boolean {
    return this.entries.has(tag);
  }

  /** Empty if the tag is absent. */
  numbers(tag: number): Float64Array {
    const entry = this.entries.get(tag);
    if (!entry) return new Float64Array();
    const [size, read] = FIELD_TYPES[entry.type];
    const view = new DataView(this.bytes(entry).buffer);
    return new Float64Array(entry.count).map((_, i) => read(view, i * size, this.littleEndian));
  }

  number(tag: number, fallback: number): number {
    return this.numbers(tag)[0] ?? fallback;
  }

  text(tag: number): string {
    const entry = this.entries.get(tag);
    return entry ? Buffer.from(this.bytes(entry)).toString('latin1').replaceAll('\0', ' ') : '';
  }

  private bytes({ type, count, position }: Entry): Uint8Array {
    if (count > MAX_VALUES) throw this.file.error(`the file is damaged: a tag claims ${count} values.`);
    return this.file.read(position, count * FIELD_TYPES[type][0]);
  }
}

/** The main image first; then any overviews and masks. */
export function readImages(file: InputFile): TiffImage[] {
  const header = file.read(0, 4);
  const little = header[0] === 'I'.charCodeAt(0);
  const big = header[little ? 2 : 3] === 43;
  const [offsetBytes, readOffset] = big ? LONG8 : LONG;
  const [countBytes, readCount] = big ? LONG8 : SHORT;
  const entryBytes = 4 + 2 * offsetBytes;
  const viewAt = (position: number, length: number): DataView => new DataView(file.read(position, length).buffer);

  const images: TiffImage[] = [];
  let position = readOffset(viewAt(offsetBytes, offsetBytes), 0, little);
  do {
    const count = readCount(viewAt(position, countBytes), 0, little);
    if (position === 0 || count > MAX_ENTRIES)
      throw file.error('the file is damaged: its list of tags cannot be found.');
    const view = viewAt(position + countBytes, count * entryBytes + offsetBytes);
    const entries = new Map<number, Entry>();
    for (let at = 0; at < count * entryBytes; at += entryBytes) {
      const type = view.getUint16(at + 2, little);
      if (!FIELD_TYPES[type]) continue;
      const values = readOffset(view, at + 4, little);
      const field = at + 4 + offsetBytes;
      const inline = values * FIELD_TYPES[type][0] <= offsetBytes;
      const where = inline ? position + countBytes + field : readOffset(view, field, little);
      entries.set(view.getUint16(at, little), { type, count: values, position: where });
    }
    images.push(new TiffImage(file, little, entries));
    position = readOffset(view, count * entryBytes, little);
  } while (position !== 0 && images.length < MAX_IMAGES);
  return images;
}
