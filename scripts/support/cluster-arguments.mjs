// The command line of `npm run cluster`.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from './processes.mjs';

const MAX_WORKERS = 256;
const MAX_DELAY_MS = 500;
const MAX_LOSS_PERCENT = 50;
const MAX_CUT_SECONDS = 86_400;
const OPTIONS = {
  hosts: { type: 'boolean' },
  delay: { type: 'string' },
  loss: { type: 'string' },
  cut: { type: 'string' },
};

function numberIn(text = '', most, what) {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= most) return Number(text);
  throw new Error(`${what} must be a number from 0 to ${most}, but is "${text}".`);
}

function cutIn(text = '', names) {
  const [host, ...times] = text.split(':');
  if (times.length !== 2)
    throw new Error(`--cut must be HOST:AFTER:SECONDS, such as worker-1:10:60, but is "${text}".`);
  if (!names.includes(host)) throw new Error(`--cut names "${host}", but the hosts are ${names.join(', ')}.`);
  const [after, seconds] = times.map((time) => numberIn(time, MAX_CUT_SECONDS, 'A time of --cut, in seconds,'));
  return { host, after, seconds };
}

/** `links` is null on loopback. `solve` has the arguments that are not the script's own. */
export function readArguments(args) {
  const counted = /^\d+$/.test(args[0]);
  const count = counted ? Number(args[0]) : 2;
  if (count < 1 || count > MAX_WORKERS)
    throw new Error(`The number of workers must be from 1 to ${MAX_WORKERS}, but is ${count}.`);
  const workers = Array.from({ length: count }, (_, i) => `worker-${i + 1}`);
  const taken = new Set(counted ? [0] : []);
  const cuts = [];
  let links = null;
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  for (const { name, value, index, inlineValue } of tokens) {
    if (!Object.hasOwn(OPTIONS, name)) continue;
    taken.add(index);
    if (inlineValue === false) taken.add(index + 1);
    links ??= { delayMs: 0, lossPercent: 0 };
    if (name === 'delay') links.delayMs = numberIn(value, MAX_DELAY_MS, '--delay, in milliseconds,');
    else if (name === 'loss') links.lossPercent = numberIn(value, MAX_LOSS_PERCENT, '--loss, in percent,');
    else if (name === 'cut') cuts.push(cutIn(value, ['broker', 'coordinator', ...workers]));
    else if (inlineValue) throw new Error('--hosts takes no value. The number of workers comes first.');
  }
  const solve = args.filter((_, index) => !taken.has(index));
  const namesRoad =
    solve.some((arg) => /^--(terrain|resume)\b/.test(arg)) || (solve.length > 0 && !solve[0].startsWith('-'));
  if (!namesRoad) solve.unshift(join(ROOT, 'examples/first-road.yaml'));
  return { workers, links, cuts, solve };
}
