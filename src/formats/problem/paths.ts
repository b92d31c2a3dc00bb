import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';

/** A path as a problem file gives it. One written on Windows is found elsewhere too. */
export function pathFrom(folder: string, path: string): string {
  const [literal, portable] = [path, path.replaceAll('\\', '/')].map((form) =>
    isAbsolute(form) ? form : join(folder, form),
  );
  return existsSync(literal) || !existsSync(portable) ? literal : portable;
}

/** A path for a file that is written into `folder`, with the slashes that every system reads. */
export function pathFor(folder: string, path: string): string {
  return relative(resolve(folder), resolve(path)).replaceAll(sep, '/');
}
