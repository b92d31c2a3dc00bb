/** Options with checked values. They are read as text, so that a refusal can quote what was typed. */
import { parseDecimal } from '../formats/text/numbers.js';
import { InputError } from '../shared/errors.js';

export interface CheckedOption<Value> {
  type: 'string';
  requiresArg: true;
  describe: string;
  coerce: (text: string) => Value;
}

/** NaN for anything but a decimal number. */
export function numberIn(text: string): number {
  return parseDecimal(text.trim()) ?? Number.NaN;
}

export function environmentName(flag: string): string {
  return `ROADFRONT_${flag.toUpperCase().replaceAll('-', '_')}`;
}

/** `parse` gives undefined for text that it refuses; `expected` completes "--flag must be …". */
export function checkedOption<Value>(
  flag: string,
  describe: string,
  expected: string,
  parse: (text: string) => Value | undefined,
): CheckedOption<Value> {
  const coerce = (given: string): Value => {
    const text = String(given);
    const value = parse(text);
    if (value !== undefined) return value;
    const variable = environmentName(flag);
    const source = process.env[variable] === text ? `${variable} (--${flag})` : `--${flag}`;
    throw new InputError(`${source} must be ${expected}, but is ${JSON.stringify(text)}.`);
  };
  return { type: 'string', requiresArg: true, describe, coerce };
}

export function wholeNumberOption(flag: string, describe: string, least: number, most: number): CheckedOption<number> {
  return checkedOption(flag, describe, `a whole number from ${least} to ${most}`, (text) => {
    const value = numberIn(text);
    return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
  });
}

export function numberOption(flag: string, describe: string, least: number, most: number): CheckedOption<number> {
  return checkedOption(flag, describe, `a number from ${least} to ${most}`, (text) => {
    const value = numberIn(text);
    return value >= least && value <= most ? value : undefined;
  });
}
