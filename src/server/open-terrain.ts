/** The terrain on the set-up map. It stays open, since some formats take long to read. */
import { randomUUID } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { describeUnit } from '../formats/crs/units.js';
import { requireReadable } from '../formats/file-scope.js';
import { keys, validate } from '../formats/problem/fields.js';
import { settingsOf, terrainSource } from '../formats/problem/sources.js';
import { withProblemTerrain } from '../formats/problem/terrain.js';
import { METERS_PER_DEGREE, middleOf } from '../formats/terrain/extent.js';
import type { TerrainFile } from '../formats/terrain/terrain-file.js';
import type { TerrainOutline } from '../report/workbench-api.js';

export interface OpenTerrain {
  file: TerrainFile;
  outline: TerrainOutline;
}

function outlineOf({ crs, extent, unit, heightUnit, samples, format, settled }: TerrainFile): TerrainOutline {
  const latitude = (middleOf(extent)[1] * Math.PI) / 180;
  return {
    id: randomUUID(),
    crs: crs?.name ?? null,
    extent,
    scale: unit === null ? [METERS_PER_DEGREE * Math.cos(latitude), METERS_PER_DEGREE] : [unit, unit],
    unit: unit === null ? 'degrees' : describeUnit(unit),
    heightUnit,
    description: `${format}, ${samples.columns} × ${samples.rows} samples`,
    columns: settled.columns,
  };
}

export class TerrainKeeper {
  private kept?: { key: string; terrain: OpenTerrain; close(): void };
  private queue: Promise<unknown> = Promise.resolve();

  /** One use ends before the next begins, which may close its files. */
  use<Result>(
    problem: { terrain?: unknown; start?: unknown },
    action: (terrain: OpenTerrain) => Result | Promise<Result>,
  ): Promise<Result> {
    const result = this.queue.then(async () => action(await this.open(problem.terrain, problem.start)));
    this.queue = result.catch(() => {});
    return result;
  }

  private async open(written: unknown, start: unknown): Promise<OpenTerrain> {
    const { terrain } = validate(keys({ terrain: terrainSource }), { terrain: written }, '', 'the problem');
    const settings = settingsOf(terrain);
    const modified = [settings.path].flat().map((path) => existsSync(requireReadable(path)) && statSync(path).mtimeMs);
    const key = JSON.stringify([settings, modified]);
    if (this.kept?.key === key) return this.kept.terrain;
    this.kept?.close();
    this.kept = undefined;
    return new Promise((resolve, reject) => {
      const keep = (file: TerrainFile): Promise<void> =>
        new Promise((close) => {
          let hash: string | undefined;
          const terrain = { file: { ...file, hash: () => (hash ??= file.hash()) }, outline: outlineOf(file) };
          this.kept = { key, terrain, close };
          resolve(terrain);
        });
      withProblemTerrain({ terrain: settings, start }, '.', {}, keep).catch(reject);
    });
  }
}
