import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../shared/errors.js';

const MEBIBYTE = 1 << 20;
/** A larger file is known by its size and by evenly spaced blocks, since reading all of it would take seconds. */
const WHOLE_HASH_BYTES = 256 * MEBIBYTE;
const HASHED_BLOCKS = 1024;
const HASHED_BLOCK_BYTES = 16_384;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'there is no permission to read it',
};

function drain(descriptor: number, maxBytes: number): Buffer {
  const room = Buffer.alloc(MEBIBYTE);
  const pieces: Buffer[] = [];
  for (let total = 0, count = 1; count > 0 && total <= maxBytes; total += count) {
    count = readSync(descriptor, room);
    pieces.push(Buffer.from(room.subarray(0, count)));
  }
  return Buffer.concat(pieces);
}

/** A user's file, open for reading at any position. Every failure is an InputError that names it. */
export class InputFile {
  readonly size: number;
  private readonly descriptor: number;

  /** A pipe cannot be entered at will, so its content is held here. */
  private readonly piped: Buffer | undefined;

  /** A pipe is taken only if `maxPipedBytes` allows; `size` then exceeds that if the pipe had more. */
  constructor(
    readonly path: string,
    maxPipedBytes: number = 0,
  ) {
    try {
      // Opening a named pipe waits for a writer, unless told not to.
      this.descriptor = openSync(path, constants.O_RDONLY | (maxPipedBytes > 0 ? 0 : constants.O_NONBLOCK));
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new InputError(`${path}: ${CAUSES[code] ?? message}.`, { cause });
    }
    const stats = fstatSync(this.descriptor);
    if (stats.isFIFO() && maxPipedBytes > 0) this.piped = drain(this.descriptor, maxPipedBytes);
    this.size = this.piped?.length ?? stats.size;
    const readable = stats.isFile() || this.piped;
    if (readable && this.size > 0) return;
    this.close();
    if (readable) throw this.error('the file is empty.');
    throw this.error(`this is a ${stats.isDirectory() ? 'folder' : 'pipe or a device'}; give a file.`);
  }

  /** Exactly these bytes, at the start of `room` if they fit there, or else in a buffer of their own. */
  read(position: number, length: number, room?: Uint8Array): Uint8Array {
    this.require(position + length);
    const bytes = room && room.length >= length ? room.subarray(0, length) : new Uint8Array(length);
    for (let done = this.piped?.copy(bytes, 0, position, position + length) ?? 0; done < length; ) {
      const count = readSync(this.descriptor, bytes, done, length - done, position + done);
      if (count === 0) throw this.error('the file shrank while it was being read.');
      done += count;
    }
    return bytes;
  }

  /** Like `read`, but stops at the end of the file. */
  readUpTo(position: number, length: number, room?: Uint8Array): Uint8Array {
    return this.read(position, Math.min(length, this.size - position), room);
  }

  require(bytes: number): void {
    if (bytes <= this.size) return;
    throw this.error(
      `the file is truncated or damaged: it has ${this.size} bytes, but its header calls for at least ${bytes}. ` +
        'Copy or download it again.',
    );
  }

  hash(): string {
    const hash = createHash('sha256');
    const room = new Uint8Array(Math.min(this.size, MEBIBYTE));
    if (this.size <= WHOLE_HASH_BYTES) {
      for (let at = 0; at < this.size; at += MEBIBYTE) hash.update(this.readUpTo(at, MEBIBYTE, room));
    } else {
      hash.update(String(this.size));
      const stride = (this.size - HASHED_BLOCK_BYTES) / (HASHED_BLOCKS - 1);
      for (let block = 0; block < HASHED_BLOCKS; block++)
        hash.update(this.readUpTo(Math.round(block * stride), HASHED_BLOCK_BYTES, room));
    }
    return hash.digest('hex');
  }

  error(message: string, cause?: unknown): InputError {
    return new InputError(`${this.path}: ${message}`, { cause });
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
