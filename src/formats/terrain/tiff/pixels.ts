/** From a block's decompressed bytes to its numbers. Like WebAssembly, this takes the machine to be little-endian. */

export interface PixelFormat {
  /** TIFF's SampleFormat: 1 unsigned, 2 signed, 3 floating point. */
  kind: number;
  bits: number;
  /** The bands that are interleaved within one block. */
  bands: number;
  /** TIFF's Predictor: 1 none, 2 differences of integers, 3 differences of the bytes of floats. */
  predictor: number;
  littleEndian: boolean;
}

type Values = { readonly length: number; [index: number]: number };
type ArrayKind = new (buffer: ArrayBufferLike, offset: number, length: number) => Values;

const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];
const ARRAYS: Record<number, Record<number, ArrayKind>> = {
  [UNSIGNED]: { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array },
  [SIGNED]: { 8: Int8Array, 16: Int16Array, 32: Int32Array },
  [FLOAT]: { 32: Float32Array, 64: Float64Array },
};

export function isReadable({ kind, bits, predictor }: PixelFormat): boolean {
  const whole = [8, 16, 32, 64].includes(bits);
  if (kind === FLOAT) return whole && bits > 8 && predictor >= 1 && predictor <= 3;
  if (whole) return (kind === UNSIGNED || kind === SIGNED) && (predictor === 1 || predictor === 2);
  return kind === UNSIGNED && predictor === 1 && Number.isInteger(bits) && bits > 0 && bits < 32 && bits !== 24;
}

export function bytesPerRow({ bits, bands }: PixelFormat, columns: number): number {
  return Math.ceil((columns * bands * bits) / 8);
}

/** Each row starts afresh. Integer arrays wrap around, as the differences did. */
function accumulate(values: Values, rowLength: number, bands: number): void {
  for (let start = 0; start < values.length; start += rowLength)
    for (let at = start + bands; at < start + rowLength; at++) values[at] += values[at - bands];
}

/** A row holds the highest byte of every value, then the next byte of every value, and so on. */
function undoFloatPredictor(bytes: Uint8Array, rowLength: number, size: number, bands: number): Uint8Array {
  accumulate(bytes, rowLength * size, bands);
  const out = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += rowLength * size)
    for (let plane = 0; plane < size; plane++)
      for (let i = 0; i < rowLength; i++)
        out[start + i * size + size - 1 - plane] = bytes[start + plane * rowLength + i];
  return out;
}

function unpackOddBits(bytes: Uint8Array, bits: number, rowLength: number, rows: number): Values {
  const values = new Uint32Array(rowLength * rows);
  const rowBytes = bytes.length / rows;
  for (let row = 0; row < rows; row++)
    for (let bit = 0; bit < rowLength * bits; bit++) {
      const at = row * rowLength + Math.floor(bit / bits);
      values[at] = (values[at] << 1) | ((bytes[row * rowBytes + (bit >> 3)] >> (7 - (bit & 7))) & 1);
    }
  return values;
}

function fromHalfFloat(half: number): number {
  const [exponent, fraction] = [(half >> 10) & 31, (half & 1023) / 1024];
  if (exponent === 31) return Number.NaN;
  return (half >> 15 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** All interleaved bands of whole rows. `data` is used up. */
export function decodePixels(data: Uint8Array, format: PixelFormat, columns: number, rows: number): Values {
  const { kind, bits, bands, predictor, littleEndian } = format;
  const [size, rowLength] = [bits / 8, columns * bands];
  if (!Number.isInteger(size)) return unpackOddBits(data, bits, rowLength, rows);
  let bytes = data.byteOffset % size === 0 ? data : new Uint8Array(data);
  if (predictor === 3) bytes = undoFloatPredictor(bytes, rowLength, size, bands);
  else if (!littleEndian && bits > 8)
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)[`swap${bits as 16 | 32 | 64}`]();

  const place = [bytes.buffer, bytes.byteOffset, rowLength * rows] as const;
  if (predictor === 2) {
    const integers =
      bits === 64 ? (new BigUint64Array(...place) as unknown as Values) : new ARRAYS[UNSIGNED][bits](...place);
    accumulate(integers, rowLength, bands);
  }
  if (ARRAYS[kind][bits]) return new ARRAYS[kind][bits](...place);
  if (kind === FLOAT) return Float32Array.from(new Uint16Array(...place), fromHalfFloat);
  return Float64Array.from(kind === SIGNED ? new BigInt64Array(...place) : new BigUint64Array(...place), Number);
}
