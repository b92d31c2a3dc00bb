import { deflateSync } from 'node:zlib';
import type { Packed } from './contents.js';

/** The quickest level: on numbers, the others save only a few percent. */
export function packBytes(bytes: Uint8Array): Packed {
  return deflateSync(bytes, { level: 1 }).toString('base64');
}

export function packJson(value: unknown): Packed {
  return deflateSync(JSON.stringify(value), { level: 4 }).toString('base64');
}

/** JSON in which no text can end the script element that holds it. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

export function sizeOf(value: unknown): number {
  return Buffer.byteLength(scriptJson(value));
}

/** The first of ever smaller versions that fits in `room` bytes, or else the last. */
export function firstThatFits<Version>(room: number, versions: Iterable<Version>): Version {
  let chosen: Version | undefined;
  for (chosen of versions) if (sizeOf(chosen) <= room) break;
  return chosen as Version;
}

/** `count` items spread evenly, the first and the last among them. */
export function spread<Item>(items: readonly Item[], count: number): Item[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}
