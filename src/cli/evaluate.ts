import type { Argv, CommandModule } from 'yargs';
import { jsonText } from '../formats/text/json-text.js';

interface EvaluateFlags {
  problem: string;
  designs: string;
  terrain?: string;
}

export const evaluateCommand: CommandModule<object, EvaluateFlags> = {
  command: 'evaluate <problem> <designs>',
  describe: 'Price designs or a network, and list the limits that they break',
  builder: (parser) =>
    parser
      .positional('problem', { type: 'string', describe: 'A problem file, a front.json or a network.json' })
      .positional('designs', {
        type: 'string',
        describe: 'Any JSON with "designs", such as a front.json; a network.json; or LandXML',
      })
      .option('terrain', {
        type: 'string',
        requiresArg: true,
        describe: 'The terrain file, if it has moved',
      }) as Argv<EvaluateFlags>,
  handler: async ({ problem, designs, terrain }) => {
    const { priceAlignmentFile, priceDesignsFile, priceNetworkFile } = await import('./priced-designs.js');
    const { isXmlFile } = await import('../formats/designs-file.js');
    const opened = await (await import('../formats/site.js')).openProblem(problem);
    const priceRoads = async (): Promise<object[]> =>
      isXmlFile(designs)
        ? priceAlignmentFile(opened, designs, terrain)
        : (await priceDesignsFile(opened, designs, terrain)).priced;
    const priced = opened.isNetwork
      ? await priceNetworkFile(opened, designs, terrain)
      : { designs: await priceRoads() };
    process.stdout.write(jsonText(priced));
  },
};
