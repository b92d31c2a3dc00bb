import type { Argv, CommandModule } from 'yargs';
import type { EvaluatorFlags } from './evaluator.js';
import { evaluatorOptions } from './evaluator-options.js';
import { wholeNumberOption } from './flags.js';
import { Interrupts } from './interrupts.js';

interface ServeFlags extends EvaluatorFlags {
  file?: string;
  port?: number;
  open?: boolean;
}

export const serveCommand: CommandModule<object, ServeFlags> = {
  command: 'serve [file]',
  describe: 'Set up, solve and edit roads on a map, in the browser',
  builder: (parser) =>
    parser
      .positional('file', { type: 'string', describe: 'A problem file or a terrain; by default, an example' })
      .options({
        port: wholeNumberOption('port', 'The port on 127.0.0.1; by default any that is free', 0, 65_535),
        open: {
          type: 'boolean',
          describe: 'Open the browser, which is the default; --no-open only prints the address',
        },
        ...evaluatorOptions,
      })
      .example('$0 serve hills.tif', '') as unknown as Argv<ServeFlags>,
  handler: serve,
};

async function serve(flags: ServeFlags): Promise<void> {
  const interrupts = new Interrupts();
  const [{ startWorkbench }, { openEvaluator }, { openInBrowser }] = await Promise.all([
    import('../server/workbench.js'),
    import('./evaluator.js'),
    import('./open-in-browser.js'),
  ]);
  const workbench = await startWorkbench({
    file: flags.file,
    port: flags.port ?? 0,
    isOnCluster: Boolean(flags.nats),
    openEvaluator: (job) => openEvaluator(job, flags),
  });
  const signal = interrupts.defer();
  process.stdout.write(`${workbench.address}\n`);
  process.stderr.write('The workbench is at that address. Ctrl-C stops it, and saves a run that is under way.\n');
  if (flags.open !== false) openInBrowser(workbench.address);
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
  await workbench.close();
  process.exitCode = interrupts.exitCode;
}
