import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

interface Options {
  env?: Record<string, string>;
  cwd?: string;
  nodeArgs?: string[];
}

/** Starts the built command. `output` grows as it runs. Call it within a test, whose end also ends the process. */
export function startCli(
  args: string[],
  { env, cwd, nodeArgs = [] }: Options = {},
): { child: ChildProcess; output: Outcome; done: Promise<Outcome> } {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('ROADFRONT_'));
  const child = spawn(process.execPath, [...nodeArgs, MAIN, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output: Outcome = { code: null, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  const done = new Promise<Outcome>((resolve) => child.on('close', (code) => resolve(Object.assign(output, { code }))));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, done };
}

export function runCli(args: string[], options?: Options): Promise<Outcome> {
  return startCli(args, options).done;
}

/** A new folder that is removed when the current test ends. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'roadfront-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Waits for a condition; the test's own timeout is the limit. */
export async function until(condition: () => unknown): Promise<void> {
  let over = false;
  onTestFinished(() => {
    over = true;
  });
  while (!over && !(await condition())) await sleep(10);
}
