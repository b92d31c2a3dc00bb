/** Writes new content over a YAML text. Only what differs is changed, so that comments stay with what they are about. */
import { isDeepStrictEqual } from 'node:util';
import { Document, isMap, isNode, isScalar, isSeq, type Node, parseDocument, visit, type YAMLMap } from 'yaml';
import { fileNameOf } from '../formats/text/file-names.js';
import { isRecord } from '../formats/text/structured.js';

type Entry = Record<string, unknown>;

const STYLE = { flowCollectionPadding: false, lineWidth: 0 };

function nodeOf(document: Document, value: unknown): Node {
  const node = document.createNode(value, { aliasDuplicateObjects: false });
  visit(node, {
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && typeof item.value === 'number');
    },
  });
  return node;
}

/** What tells a zone, a line or a via point from the others of its list. A path changes with the folder. */
function placeOf(item: unknown): unknown {
  const place = isRecord(item) ? (item.polygons ?? item.lines ?? item.at ?? item.inside ?? item) : item;
  return typeof place === 'string' ? fileNameOf(place) : place;
}

/** Infinite unless `now` may be `old` after a move: a point, or a shape that has kept its name or a corner. */
function distanceMoved(old: unknown, now: unknown): number {
  const [from, to] = [old, now].map(placeOf);
  if (isRecord(old) && isRecord(now) && old.name !== undefined && old.name === now.name) return 0;
  if (!Array.isArray(to)) return Infinity;
  if (typeof to[0] === 'number')
    return (Array.isArray(from) && Math.hypot(from[0] - to[0], from[1] - to[1])) || Number.MAX_VALUE;
  const corners = new Set(to.map(String));
  return Array.isArray(from) && from.some((corner) => corners.has(String(corner))) ? 0 : Infinity;
}

/** For each item of `now`, its index in `old`, if it was there. */
function originsOf(old: unknown[], now: unknown[]): (number | undefined)[] {
  const unmoved = new Map<string, number[]>();
  for (const [i, item] of old.entries()) {
    const place = JSON.stringify(placeOf(item));
    if (!unmoved.get(place)?.push(i)) unmoved.set(place, [i]);
  }
  const origins = now.map((item) => unmoved.get(JSON.stringify(placeOf(item)))?.shift());
  const left = new Set([...unmoved.values()].flat());
  const moves = now
    .flatMap((item, to) =>
      origins[to] === undefined ? [...left].map((from) => ({ from, to, by: distanceMoved(old[from], item) })) : [],
    )
    .filter(({ by }) => by < Infinity)
    .sort((a, b) => a.by - b.by);
  for (const { from, to } of moves) if (origins[to] === undefined && left.delete(from)) origins[to] = from;
  return origins;
}

function updateMap(document: Document, map: YAMLMap, old: Entry, now: Entry): void {
  for (const key of Object.keys(old)) if (!Object.hasOwn(now, key)) map.delete(key);
  for (const [key, value] of Object.entries(now))
    if (!isDeepStrictEqual(old[key], value)) map.set(key, updated(document, map.get(key, true), old[key], value));
}

function updated(document: Document, node: unknown, old: unknown, now: unknown): unknown {
  if (isDeepStrictEqual(old, now)) return node;
  if (isMap(node) && isRecord(old) && isRecord(now)) updateMap(document, node, old, now);
  else if (isSeq(node) && Array.isArray(old) && Array.isArray(now) && now.every((item) => typeof item === 'object')) {
    const origins = originsOf(old, now);
    // The parser gives the list the comment that stands over its first item.
    if (!node.flow && !origins.includes(0)) node.commentBefore = undefined;
    node.items = origins.map((from, i) =>
      from === undefined ? nodeOf(document, now[i]) : updated(document, node.items[from], old[from], now[i]),
    );
  } else {
    const { comment, commentBefore, spaceBefore }: Partial<Node> = isNode(node) ? node : {};
    return Object.assign(nodeOf(document, now), { comment, commentBefore, spaceBefore });
  }
  return node;
}

export function freshYaml(content: Entry): string {
  const document = new Document();
  document.contents = nodeOf(document, content);
  return document.toString(STYLE);
}

/** Undefined if the text cannot be made to say `content`, as when a change would reach all that share an alias. */
export function updatedYaml(text: string, content: Entry): string | undefined {
  try {
    const document = parseDocument(text, { merge: true });
    const map = document.contents as YAMLMap<Node>;
    const [{ key: first }] = map.items;
    updateMap(document, map, document.toJS(), content);
    // The file's heading stands over its first key, and outlasts it.
    if (map.items[0].key !== first) document.commentBefore ??= first.commentBefore ?? null;
    const result = document.toString(STYLE);
    return isDeepStrictEqual(parseDocument(result, { merge: true }).toJS(), content) ? result : undefined;
  } catch {
    return undefined;
  }
}
