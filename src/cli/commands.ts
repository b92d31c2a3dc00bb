import { exportCommand } from './export.js';
import type { Command } from './parser.js';
import { workerCommand } from './worker.js';

/** In the order that --help lists them. */
export const COMMANDS: Command[] = [exportCommand, workerCommand];
