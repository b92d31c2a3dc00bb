// How long `--help` takes, against its allowance: twice Node's own start-up, plus 100 ms.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const ROUNDS = 21;
const CASES = {
  'node alone': ['-e', ''],
  'roadfront --help': [MAIN, '--help'],
  'roadfront solve --help': [MAIN, 'solve', '--help'],
};

// Loading extra certificates slows Node's own start, which would widen the allowance.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
const times = Object.values(CASES).map(() => []);
for (let round = 0; round < ROUNDS; round++)
  for (const [i, args] of Object.values(CASES).entries()) {
    const began = performance.now();
    execFileSync(process.execPath, args, { env });
    times[i].push(performance.now() - began);
  }

const medians = times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
const allowance = 2 * medians[0] + 100;
const row = (ms) => ({ 'median ms': Math.round(ms), 'of the allowance': Number((ms / allowance).toFixed(2)) });
console.table(Object.fromEntries(Object.keys(CASES).map((name, i) => [name, row(medians[i])])));
