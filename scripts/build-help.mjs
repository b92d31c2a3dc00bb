// Lays out each command's --help once. Loading yargs and wrapping text take several times Node's own start-up.
import { writeIfChanged } from './write-if-changed.mjs';

export async function buildHelp() {
  const { COMMANDS } = await import('../dist/cli/commands.js');
  const { createParser, namesOf } = await import('../dist/cli/parser.js');
  const pages = {};
  for (const name of ['', ...COMMANDS.flatMap(namesOf)])
    pages[name] = await createParser(name ? [name] : [], COMMANDS, '', {}).getHelp();
  writeIfChanged('dist/cli/help.json', JSON.stringify(pages));
}
