import type { CommandModule } from 'yargs';
import { type TerrainFlags, terrainOptions, terrainSettingsOf } from './terrain-options.js';

interface InspectFlags extends TerrainFlags {
  terrain: string;
  tiles?: string[];
  at?: string[];
  json?: boolean;
}

export const inspectCommand: CommandModule<object, InspectFlags> = {
  command: 'inspect <terrain> [tiles..]',
  describe: 'Show how a terrain file is read',
  builder: (yargs) =>
    yargs
      .positional('terrain', { type: 'string', demandOption: true, describe: 'A file, a folder, a pattern or a zip' })
      .positional('tiles', { type: 'string', array: true, describe: 'More of the same terrain' })
      .options({
        at: {
          type: 'string',
          array: true,
          requiresArg: true,
          describe: "X,Y or geo:LAT,LON: show a road's height there, and the nearest sample; may be repeated",
        },
        json: { type: 'boolean', describe: 'Print JSON' },
        ...terrainOptions,
      }),
  handler: async (flags) => {
    const { parsePoint } = await import('../formats/point-argument.js');
    const { describeInspection, inspectTerrain } = await import('../formats/terrain/inspection.js');
    const points = (flags.at ?? []).map((text) => parsePoint(text, '--at'));
    const inspection = await inspectTerrain([flags.terrain, ...(flags.tiles ?? [])], terrainSettingsOf(flags), points);
    process.stdout.write(`${flags.json ? JSON.stringify(inspection, null, 2) : describeInspection(inspection)}\n`);
    for (const note of inspection.notes) process.stderr.write(`Note: ${note}\n`);
  },
};
