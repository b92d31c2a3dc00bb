/** Text as people save it: any byte-order mark, UTF-16, a Windows code page, and any line ending. */
import { isAscii, isUtf8 } from 'node:buffer';
import { InputFile } from '../input-file.js';

const CHUNK_BYTES = 1 << 20;
const MAX_LINE_LENGTH = 1 << 20;

function encodingOf(head: Uint8Array): string {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  if (head[0] > 0 && head[1] === 0 && head[2] > 0 && head[3] === 0) return 'utf-16le';
  if (head[0] === 0 && head[1] > 0 && head[2] === 0 && head[3] > 0) return 'utf-16be';
  // The head may end within a character.
  const wholeLines = head.subarray(0, head.length < CHUNK_BYTES ? undefined : head.lastIndexOf(0x0a) + 1);
  return isUtf8(wholeLines) ? 'utf-8' : 'windows-1252';
}

/** The file's text piece by piece, with every line ending as `\n`. */
export function* textChunks(file: InputFile): Generator<string> {
  let decoder: TextDecoder | undefined;
  let plain = true;
  let afterReturn = false;
  const room = new Uint8Array(Math.min(file.size, CHUNK_BYTES));
  for (let at = 0; at < file.size; at += CHUNK_BYTES) {
    const bytes = file.readUpTo(at, CHUNK_BYTES, room);
    decoder ??= new TextDecoder(encodingOf(bytes));
    const last = at + CHUNK_BYTES >= file.size;
    // The decoder is slow, and is needed only from the first byte that is not ASCII.
    plain &&= !decoder.encoding.startsWith('utf-16') && isAscii(bytes);
    let text = plain
      ? Buffer.from(bytes.buffer, 0, bytes.length).toString('latin1')
      : decoder.decode(bytes, { stream: !last });
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    afterReturn = text.endsWith('\r');
    // Some editors leave a second mark, and DOS programs end a file with Ctrl-Z.
    if (at === 0) text = text.replace(/^\uFEFF+/, '');
    if (last && text.endsWith('\x1a')) text = text.slice(0, -1);
    yield text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
  }
}

export function* textLines(file: InputFile): Generator<string> {
  let rest = '';
  for (const chunk of textChunks(file)) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() as string;
    yield* lines;
    if (rest.length > MAX_LINE_LENGTH) throw file.error(`a line is longer than ${MAX_LINE_LENGTH} characters.`);
  }
  yield rest;
}

/** Nothing in a file says which code page it is in, so `notes` is told when one is assumed. */
export function readText(path: string, maxMegabytes: number, notes?: string[]): string {
  const file = new InputFile(path, maxMegabytes * 1e6);
  try {
    if (file.size > maxMegabytes * 1e6)
      throw file.error(`the file has ${Math.ceil(file.size / 1e6)} MB; the limit for its kind is ${maxMegabytes} MB.`);
    if (notes && encodingOf(file.readUpTo(0, CHUNK_BYTES)) === 'windows-1252')
      notes.push(`${path} is not in UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.`);
    let text = '';
    for (const chunk of textChunks(file)) {
      if (chunk.includes('\0')) throw file.error('this is not a text file in UTF-8 or UTF-16.');
      text += chunk;
    }
    return text;
  } finally {
    file.close();
  }
}
