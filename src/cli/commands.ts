import type { Command } from './parser.js';

/** In the order that --help lists them. */
export const COMMANDS: Command[] = [];
