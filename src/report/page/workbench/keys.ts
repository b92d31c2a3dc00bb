/** Reading and changing a written problem, which may have any shape, by the keys that lead to a value. */

export type Keys = readonly (string | number)[];

export function isObject(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}

export function valueAt(root: unknown, keys: Keys): unknown {
  return keys.reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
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

/** A terrain may be written as only its path, and a place as only its point. */
export function isShortForm(written: unknown): boolean {
  return typeof written === 'string' || Array.isArray(written) || valueAt(written, ['lat']) !== undefined;
}

/** The keys of `main` in a group that may be written as that value alone. */
export function mainKeys(root: unknown, keys: Keys, main: string): Keys {
  const written = valueAt(root, keys);
  return written === undefined || isShortForm(written) ? keys : [...keys, main];
}

/** Such a group with one value changed. A place that has no more than its point is written as that again. */
export function withValueBeside(written: unknown, main: string, keys: Keys, value: unknown): unknown {
  const changed = withValue(isShortForm(written) ? { [main]: written } : written, keys, value);
  return main === 'at' && Object.keys(changed ?? {}).join() === main ? valueAt(changed, [main]) : changed;
}

/** A terrain or a baseline may be only its path. */
export function pathOf(source: unknown): unknown {
  return isObject(source) && !Array.isArray(source) ? source.path : source;
}
