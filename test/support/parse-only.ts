import { COMMANDS } from '../../src/cli/commands.js';
import { createParser } from '../../src/cli/parser.js';

/** The flags that a command line would hand to its command, which is not run. */
export async function parseOnly(args: string[], env: NodeJS.ProcessEnv = {}): Promise<Record<string, unknown>> {
  const inert = COMMANDS.map((command) => ({ ...command, handler: () => {} }));
  return createParser(args, inert, '', env).parseAsync();
}
