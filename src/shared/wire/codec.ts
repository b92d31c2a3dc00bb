import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type Options, Packr } from 'msgpackr';

/** Standard MessagePack, which any language can read. */
const packr = new Packr({ useRecords: false, variableMapSize: true, skipValues: [undefined] } as Options);

export function encode(message: object): Uint8Array {
  return packr.pack(message);
}

/** Undefined for anything but one whole, plain MessagePack value. Its shape is for the caller to check. */
export function decode(bytes: Uint8Array): unknown {
  try {
    return isPlain(bytes) ? packr.unpack(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** The bytes that follow each tag from 0xca to 0xd3: floats, then unsigned and signed integers. */
const NUMBER_BYTES = [4, 8, 1, 2, 4, 8, 1, 2, 4, 8];

/**
 * Whether the bytes hold all that they claim to, and no extension. The decoder allocates what an array's header
 * claims, and some of its extensions build regular expressions and functions.
 */
function isPlain(bytes: Uint8Array): boolean {
  let at = 0;
  const size = (width: number): number => {
    let value = 0;
    for (let i = 0; i < width; i++) value = value * 256 + bytes[at++];
    return value;
  };
  for (let owed = 1; owed > 0; owed--) {
    if (owed > bytes.length - at) return false;
    const tag = bytes[at++];
    let content = 0;
    if (tag < 0x80 || tag >= 0xe0 || tag === 0xc0 || tag === 0xc2 || tag === 0xc3) continue;
    if (tag < 0x90) owed += 2 * (tag - 0x80);
    else if (tag < 0xa0) owed += tag - 0x90;
    else if (tag < 0xc0) content = tag - 0xa0;
    else if (tag >= 0xc4 && tag <= 0xc6) content = size(1 << (tag - 0xc4));
    else if (tag >= 0xca && tag <= 0xd3) content = NUMBER_BYTES[tag - 0xca];
    else if (tag >= 0xd9 && tag <= 0xdb) content = size(1 << (tag - 0xd9));
    else if (tag >= 0xdc) owed += (tag >= 0xde ? 2 : 1) * size(tag % 2 === 0 ? 2 : 4);
    else return false;
    at += content;
  }
  return at === bytes.length;
}

export function bytesOf(numbers: Float64Array | Float32Array): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}

/** An aligned copy; null if the bytes do not make whole numbers. */
export function numbersOf(bytes: Uint8Array): Float64Array | null {
  if (bytes.length % Float64Array.BYTES_PER_ELEMENT !== 0) return null;
  // Small Buffers come from a pool, at multiples of eight bytes, and cost far less than a buffer of their own.
  const copy = Buffer.from(bytes);
  return new Float64Array(copy.buffer, copy.byteOffset, copy.length / Float64Array.BYTES_PER_ELEMENT);
}

/** Ties records to their job and batch, so that damaged or misdirected ones are noticed. It stops no forger. */
export function checksum(job: string, batch: number, records: Uint8Array): number {
  return crc32(records, crc32(`${job}.${batch}`));
}

export function contentHash(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
