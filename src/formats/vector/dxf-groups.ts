/** A DXF file as records of numbered groups. */
import type { InputFile } from '../input-file.js';
import { textLines } from '../text/decode.js';
import { parseDecimal } from '../text/numbers.js';
import { shown } from '../text/phrases.js';

const MAX_GROUPS = 20e6;

/** All from one group 0 to the next: an entity, or the start or end of a section or a block. */
export class DxfRecord {
  readonly codes: number[] = [];
  readonly values: string[] = [];
  /** Of an old-style polyline, which has each in a record of its own. */
  readonly vertices: DxfRecord[] = [];

  constructor(
    private readonly file: InputFile,
    readonly type: string,
    readonly line: number,
  ) {}

  /** `fault` completes "the entity …". */
  error(fault: string): Error {
    return this.file.error(`the ${shown(this.type)} entity at line ${this.line} ${fault}`);
  }

  text(code: number): string {
    const value = this.values[this.codes.indexOf(code)] ?? '';
    return value.replace(/\\U\+([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  }

  numberAt(index: number): number {
    const value = parseDecimal(this.values[index]?.replace(',', '.') ?? '');
    if (value !== undefined) return value;
    throw this.file.error(`line ${this.line + 2 * index + 2} is ${shown(this.values[index])}, but must be a number.`);
  }

  number(code: number, fallback: number = 0): number {
    const index = this.codes.indexOf(code);
    return index < 0 ? fallback : this.numberAt(index);
  }

  /** `code` is that of x. */
  point(code: number): number[] {
    return [this.number(code), this.number(code + 10), this.number(code + 20)];
  }

  numbers(code: number): number[] {
    return this.codes.flatMap((other, index) => (other === code ? [this.numberAt(index)] : []));
  }

  points(code: number): number[][] {
    const [ys, zs] = [this.numbers(code + 10), this.numbers(code + 20)];
    return this.numbers(code).map((x, i) => [x, ys[i] ?? Number.NaN, zs[i] ?? 0]);
  }

  /** Cut before each group with this code. What precedes the first is left out. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = [];
    this.codes.forEach((other, index) => {
      if (other === code) parts.push(new DxfRecord(this.file, this.type, this.line + 2 * index));
      parts.at(-1)?.codes.push(other);
      parts.at(-1)?.values.push(this.values[index]);
    });
    return parts;
  }

  /** Without the first group with this code, and all after it. */
  before(code: number): DxfRecord {
    const part = new DxfRecord(this.file, this.type, this.line);
    for (let index = 0; index < this.codes.length && this.codes[index] !== code; index++) {
      part.codes.push(this.codes[index]);
      part.values.push(this.values[index]);
    }
    return part;
  }
}

export function* dxfRecords(file: InputFile): Generator<DxfRecord> {
  let record: DxfRecord | undefined;
  let owner: DxfRecord | undefined;
  let [line, code, groups] = [0, -1, 0];
  for (const raw of textLines(file)) {
    line++;
    const text = raw.trim();
    if (code < 0) {
      if (text === '') continue;
      if (!/^\d{1,4}$/.test(text)) throw file.error(`line ${line} is ${shown(text)}, but must be a DXF group code.`);
      code = Number(text);
      continue;
    }
    if (code === 0) {
      record = new DxfRecord(file, text, line);
      if (text === 'VERTEX') owner?.vertices.push(record);
      else {
        if (owner) yield owner;
        if (text === 'EOF') return;
        [owner, groups] = [record, 0];
      }
    } else {
      record?.codes.push(code);
      record?.values.push(text);
    }
    if (++groups > MAX_GROUPS) throw file.error(`the entity before line ${line} has more than ${MAX_GROUPS} groups.`);
    code = -1;
  }
  throw file.error('the file is truncated: a DXF file ends with EOF. Copy or export it again.');
}
