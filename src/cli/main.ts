#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { RoadfrontError } from '../shared/errors.js';
import { COMMANDS } from './commands.js';
import { createParser } from './parser.js';

function packageVersion(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

function reportFailure(error: unknown): void {
  const known = error instanceof RoadfrontError;
  const trace = error instanceof Error ? error.stack : error;
  process.stderr.write(`roadfront: ${known ? error.message : `This is a fault in roadfront. ${trace}`}\n`);
  process.exitCode = known ? error.exitCode : 1;
}

// A reader that has seen enough, like `head`, is no failure; and a run must outlive the reader of its log.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`roadfront: Cannot write to standard output: ${error.message}\n`);
  process.exitCode = 1;
});
process.stderr.on('error', () => {});

try {
  await createParser(process.argv.slice(2), COMMANDS, packageVersion()).parseAsync();
} catch (error) {
  reportFailure(error);
}
// The NATS client keeps its socket open after a dial to a frozen broker, and would keep the process alive.
process.stdout.write('', () => setTimeout(() => process.exit(), 1000).unref());
