/** JSON and YAML, as plain data. */
import { InputError } from '../../shared/errors.js';
import { readText } from './decode.js';
import { shown } from './phrases.js';

const MAX_JSON_MEGABYTES = 400;
/** The YAML parser needs over a hundred times a file's size in memory. */
const MAX_YAML_MEGABYTES = 3;
const MAX_DEPTH = 64;
const MAX_ALIASES = 1000;

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * Blanks out the comments and trailing commas that editors allow in JSON, and refuses what JSON.parse would take
 * silently or slowly: a repeated key, and deep nesting.
 */
function strictJson(text: string, path: string): string {
  const blanks: [from: number, to: number][] = [];
  const open: (Set<string> | null)[] = [];
  const marks = /["{}[\]]|\/[/*]|,(?=\s*[/}\]])/g;
  const colon = /\s*:/y;
  let comma = -1;
  let previousEnd = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const { 0: sign, index: at } = mark;
    if (comma >= 0 && text.slice(previousEnd, at).trim() !== '') comma = -1;
    if (sign === '//' || sign === '/*') {
      const end = text.indexOf(sign === '//' ? '\n' : '*/', at + 2);
      marks.lastIndex = end < 0 ? text.length : end + (sign === '//' ? 0 : 2);
      blanks.push([at, marks.lastIndex]);
    } else if (sign === '"') {
      marks.lastIndex = colon.lastIndex = endOfString(text, at) + 1;
      const keys = open.at(-1);
      if (keys && colon.test(text)) {
        const key = text.slice(at + 1, marks.lastIndex - 1);
        if (keys.has(key))
          throw new InputError(`${path}, line ${lineAt(text, at)}: the key ${shown(key)} is given twice; keep one.`);
        keys.add(key);
      }
    } else if (sign === '{' || sign === '[') {
      if (open.push(sign === '{' ? new Set() : null) > MAX_DEPTH) throw tooDeep(path);
    } else if (sign !== ',') {
      open.pop();
      if (comma >= 0) blanks.push([comma, comma + 1]);
    }
    if (sign[0] !== '/') comma = sign === ',' ? at : -1;
    previousEnd = marks.lastIndex;
  }
  let [strict, done] = ['', 0];
  for (const [from, to] of blanks.sort((a, b) => a[0] - b[0])) {
    strict += text.slice(done, from) + text.slice(from, to).replace(/[^\n]/g, ' ');
    done = to;
  }
  return strict + text.slice(done);
}

function tooDeep(path: string): InputError {
  return new InputError(`${path}: lists and objects are nested more than ${MAX_DEPTH} deep.`);
}

function parseJson(text: string, path: string): unknown {
  const strict = strictJson(text, path);
  try {
    return JSON.parse(strict);
  } catch (cause) {
    const { message } = cause as SyntaxError;
    const position = /at position (\d+)/.exec(message);
    const where = position ? `, line ${lineAt(text, Number(position[1]))}` : '';
    const fault = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '').replace(/[\s\p{Cc}]+/gu, ' ');
    throw new InputError(`${path}${where}: this is not valid JSON: ${fault}.`, { cause });
  }
}

async function parseYaml(text: string, path: string): Promise<unknown> {
  if (text.length > MAX_YAML_MEGABYTES * 1e6)
    throw new InputError(
      `${path}: the limit for YAML is ${MAX_YAML_MEGABYTES} MB. Move the polygons to a GeoJSON file, or use JSON.`,
    );
  const { Lexer, parseDocument } = await import('yaml');
  // Text pasted from a web page is often indented with no-break spaces.
  const source = text.replaceAll('\u00a0', ' ');
  let [brackets, dashes] = [0, 0];
  for (const token of new Lexer().lex(source)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets--;
    else if (token === '-' || token === '?') dashes++;
    else if (token === '\n') dashes = 0;
    if (brackets + dashes > MAX_DEPTH) throw tooDeep(path);
  }
  const document = parseDocument(source, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const line = lineAt(source, fault.pos[0]);
    const found = shown(source.split('\n', line)[line - 1].trim());
    throw new InputError(`${path}, line ${line}: this is not valid YAML: ${fault.message}, at ${found}.`);
  }
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (cause) {
    throw new InputError(`${path}: the YAML aliases cannot be expanded: ${(cause as Error).message}.`, { cause });
  }
}

export function readJson(path: string): unknown {
  return parseJson(readText(path, MAX_JSON_MEGABYTES), path);
}

/** The content decides, not the name. */
export async function readJsonOrYaml(path: string): Promise<unknown> {
  const text = readText(path, MAX_JSON_MEGABYTES);
  if (!/^\s*(?:\{|\/[/*])/.test(text)) return parseYaml(text, path);
  try {
    return parseJson(text, path);
  } catch (jsonError) {
    // YAML may start with a brace too.
    if (/\.json$/i.test(path)) throw jsonError;
    return parseYaml(text, path);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
