// Two threads against one. Two separate one-thread processes show what the machine itself allows.
import { Rig } from '../scripts/support/processes.mjs';
import { benchRate, medians, PROBLEM, rounded, solveRate } from './support/rates.mjs';

const rig = new Rig();
const cases = { bench: benchRate(rig), bilevel: solveRate(rig, ['--solver', 'bilevel', '--seconds', 5]) };
const table = {};
try {
  for (const [name, rate] of Object.entries(cases)) {
    const [one, two, apart] = await medians([
      () => rate(['--threads', 1]),
      () => rate(['--threads', 2]),
      () => Promise.all([rate(['--threads', 1]), rate(['--threads', 1])]).then(([first, second]) => first + second),
    ]);
    table[name] = {
      'evaluations/s, 1 thread': Math.round(one),
      '2 threads / 1': rounded(two / one),
      '2 processes / 1': rounded(apart / one),
    };
  }
} finally {
  await rig.close();
}
console.log(PROBLEM);
console.table(table);
