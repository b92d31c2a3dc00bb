import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, tempFolder } from '../support/cli.js';

const REFUSED = [
  'Math.exp(x)',
  'Math.atan2(x, 1)',
  '[x].map(Math.log)',
  'Math.hypot(x, 1)',
  'x ** 2',
  '2 ** x',
  '(x **= 2)',
];
const ALLOWED = ['Math.sqrt(x)', 'Math.LOG2E * x', '2 ** -31 * x'];

it('the linter refuses arithmetic that differs between machines, where it could decide a design', () => {
  const cwd = tempFolder();
  for (const file of ['biome.json', 'scripts/portable-math.grit']) cpSync(join(ROOT, file), join(cwd, file));
  const source = [...REFUSED, ...ALLOWED].map((text, i) => `export const f${i} = (x: number) => ${text};\n`).join('');
  const checked = ['src/coordinator/solvers', 'src/shared', 'src/worker/paper', 'src/worker/search'];
  for (const folder of [...checked, 'src/report']) {
    mkdirSync(join(cwd, folder), { recursive: true });
    writeFileSync(join(cwd, folder, 'sample.ts'), source);
  }
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['lint', '--vcs-enabled=false', '--reporter=github', '--max-diagnostics=none', 'src'];
  const { stdout } = spawnSync(process.execPath, [biome, ...flags], { cwd, encoding: 'utf8' });
  const found = [...stdout.matchAll(/file=[^,]*?(src[^,]*)\/sample.ts,line=(\d+).*differs between machines/g)];
  expect(found.map(([, folder, line]) => `${folder} ${line}`).sort()).toEqual(
    checked.flatMap((folder) => REFUSED.map((_, i) => `${folder} ${i + 1}`)),
  );
});
