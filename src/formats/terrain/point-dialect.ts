/** How a table of text sets its columns apart and writes its numbers. */
import type { InputFile } from '../input-file.js';
import { parseSample } from '../text/numbers.js';
import { shown } from '../text/phrases.js';
import { FORMATS_READ } from './source.js';

export interface Row {
  text: string;
  line: number;
}

export interface Dialect {
  /** A space stands for any run of white space. */
  separator: string;
  decimalComma: boolean;
}

/** A number whose thousands are set apart by spaces or apostrophes, which leaves the comma to be the decimal mark. */
const SPACED_NUMBER = /^\s*[+\-\u2212]?\d{1,3}([\s'’]\d{3})+(,\d*)?\s*$/;

/** Spreadsheets set thousands apart by spaces that do not break, which between plain spaces part no columns. */
function wordsOf(text: string): string[] {
  if (!/[\u00a0\u2009\u202f]/.test(text)) return text.split(/\s+/);
  const words = text.split(/[ \t]+/);
  const isNumber = (word: string): boolean => (parseField(word, true) ?? parseField(word, false)) !== undefined;
  return words.flatMap((word) => (words.length > 2 && isNumber(word) ? word : word.split(/\s+/).filter(Boolean)));
}

export function fieldsOf(text: string, separator: string): string[] {
  if (!text.includes('"')) return separator === ' ' ? wordsOf(text.trim()) : text.split(separator);
  const fields = [''];
  let [quoted, justClosed] = [false, false];
  for (const character of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    // A quote opens only at the start of a field. Elsewhere it is an inch mark, as in 12" oak.
    const isQuote: boolean = character === '"' && (quoted || justClosed || fields[fields.length - 1].trim() === '');
    justClosed = isQuote && quoted;
    if (isQuote) quoted = !quoted;
    else if (character === separator && !quoted) fields.push('');
    else fields[fields.length - 1] += character;
  }
  return fields;
}

/** Thousands may be set apart by spaces, by apostrophes, or by whichever of point and comma is not the decimal mark. */
export function parseField(field: string | undefined, decimalComma: boolean): number | undefined {
  if (field === undefined) return undefined;
  let word = field.trim();
  if (!decimalComma) {
    const plain = parseSample(word);
    if (plain !== undefined) return plain;
  }
  const grouped = decimalComma
    ? /^[+\-\u2212]?\d{1,3}([.\s'’]\d{3})+(,\d*)?$/
    : /^[+\-\u2212]?\d{1,3}((,\d{3})+|([\s'’]\d{3})+)(\.\d*)?$/;
  if (grouped.test(word)) word = word.replace(decimalComma ? /[.\s'’]/g : /[,\s'’]/g, '');
  else if (decimalComma && word.includes('.')) return undefined;
  return parseSample(decimalComma ? word.replace(',', '.') : word);
}

export function numbersIn(text: string, { separator, decimalComma }: Dialect): number {
  return fieldsOf(text, separator).filter((field) => parseField(field, decimalComma) !== undefined).length;
}

/** The first dialect that makes the most rows into points. A comma comes last, as it may be a decimal mark. */
export function chooseDialect(file: InputFile, rows: Row[]): Dialect {
  const dialects = [';', '\t', '|', ' ', ','].flatMap((separator) =>
    [false, true].map((decimalComma) => ({ separator, decimalComma })),
  );
  const scores = dialects.map((dialect) => rows.filter(({ text }) => numbersIn(text, dialect) >= 3).length);
  const best = scores.indexOf(Math.max(...scores));
  if (scores[best] === 0)
    throw file.error(
      `no row has three numbers for x, y and z; the first is ${shown(rows[0]?.text ?? '')}. ${FORMATS_READ}`,
    );
  const { separator, decimalComma } = dialects[best];
  if (!decimalComma && scores[best + 1] === scores[best]) {
    const fields = rows.flatMap(({ text }) => (numbersIn(text, dialects[best]) >= 3 ? fieldsOf(text, separator) : []));
    const isDecimal = (field: string): boolean => field.includes(',') && parseField(field, true) !== undefined;
    if (fields.some((field) => SPACED_NUMBER.test(field)) && fields.some(isDecimal)) return dialects[best + 1];
    const withComma = fields.find((field) => field.includes(',') && parseField(field, false) !== undefined);
    // With no point anywhere, 1,234 may be a thousand or one; a longer number would have shown which.
    if (withComma && !fields.some((field) => /\d\.\d|,\d{3},/.test(field)))
      throw file.error(
        `${shown(withComma)} may have a decimal comma or a thousands separator. Save the numbers with decimal points.`,
      );
  }
  return dialects[best];
}
