/** A small rural site on disk, which solves in a fraction of a second. It has one knoll that no road can climb. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { hills } from './roads.js';

const [COLUMNS, ROWS, CELL] = [61, 31, 20];
export const KNOLL = [760, 500];

/** Call it at the top of a test file. Heights rise by 4% toward the east. */
export function hillSite(seed: number) {
  const rolling = hills(seed, 5, 0);
  const ground = (x: number, y: number) =>
    rolling(x, y) + 0.04 * x + 150 * Math.exp(-((Math.hypot(x - KNOLL[0], y - KNOLL[1]) / 60) ** 2));
  const folder = mkdtempSync(join(tmpdir(), 'roadfront-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const rows = Array.from({ length: ROWS }, (_, row) =>
    Array.from({ length: COLUMNS }, (_, column) => ground(column * CELL, (ROWS - 1 - row) * CELL).toFixed(2)).join(' '),
  );
  const terrain = join(folder, 'hills.asc');
  writeFileSync(
    terrain,
    `ncols ${COLUMNS}\nnrows ${ROWS}\nxllcenter 0\nyllcenter 0\ncellsize ${CELL}\n${rows.join('\n')}\n`,
  );
  return { ground, folder, problem: { standard: 'rural', terrain, start: [80, 240], end: [1080, 260] } };
}
