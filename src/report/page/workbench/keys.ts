/** Reading and changing a written problem, which may have any shape, by the keys that lead to a value. */

export type Keys = readonly (string | number)[];

export function isObject(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}

export function valueAt(root: unknown, keys: Keys): unknown {
  return keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), root);
}

export function listAt(root: unknown, keys: Keys): unknown[] {
  const value = valueAt(root, keys);
  return Array.isArray(value) ? value : [];
}

/** `undefined` takes the value out, and with it any group that is left empty. */
export function withValue(root: unknown, [key, ...rest]: Keys, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(valueAt(root, [key]), rest, value);
  if (typeof key === 'number') {
    const list = listAt(root, []).toSpliced(key, 1, ...(inner === undefined ? [] : [inner]));
    return list.length > 0 ? list : undefined;
  }
  const entries = Object.entries({ ...(isObject(root) && !Array.isArray(root) ? root : {}), [key]: inner });
  const kept = entries.filter(([, each]) => each !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

export function withoutKeys(record: Record<string, unknown>, keys: string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

/** A terrain or a baseline may be only its path. */
export function pathOf(source: unknown): unknown {
  return isObject(source) && !Array.isArray(source) ? source.path : source;
}
