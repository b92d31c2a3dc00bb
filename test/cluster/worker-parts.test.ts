import { existsSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { TILE_BYTES, tileHeights } from '../../src/shared/terrain/terrain.js';
import { bytesOf, contentHash } from '../../src/shared/wire/codec.js';
import { withinWindow } from '../../src/worker/fetch-window.js';
import { LoadedTerrains } from '../../src/worker/loaded-terrains.js';
import { ThreadSemaphore } from '../../src/worker/thread-semaphore.js';
import { TileCache } from '../../src/worker/tile-cache.js';
import { tempFolder } from '../support/cli.js';
import { hillJob, keptLog } from './jobs.js';

describe('the tile cache', () => {
  const tiles = [0, 1, 2, 3, 4].map((fill) => Buffer.alloc(100, fill));
  const hashes = tiles.map(contentHash);

  it('drops the least recently used tiles, and no file of anyone else', async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'notes.txt'), 'x'.repeat(1000));
    const cache = new TileCache(folder, 450, keptLog());
    for (const i of [0, 1, 2, 3]) {
      await cache.put(hashes[i], tiles[i]);
      utimesSync(join(folder, `${hashes[i]}.tile`), i, i);
    }
    expect(await cache.get(hashes[0])).toEqual(tiles[0]);
    await cache.put(hashes[4], tiles[4]);
    expect(readdirSync(folder).sort()).toEqual([...[0, 2, 3, 4].map((i) => `${hashes[i]}.tile`), 'notes.txt'].sort());
    expect(cache.bytes).toBe(400);
  });

  it('does not serve a damaged tile', async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, `${hashes[0]}.tile`), tiles[1]);
    expect(await new TileCache(folder, 1000, keptLog()).get(hashes[0])).toBeNull();
  });

  it('warns once of a folder that it cannot write, and goes on', async () => {
    const file = join(tempFolder(), 'file');
    writeFileSync(file, '');
    const log = keptLog();
    const cache = new TileCache(join(file, 'cache'), 1000, log);
    await cache.refresh();
    await cache.put(hashes[0], tiles[0]);
    expect(log.lines).toEqual([expect.stringContaining('--cache')]);
  });

  it('writes nothing when its size is 0', async () => {
    const folder = join(tempFolder(), 'cache');
    const cache = new TileCache(folder, 0, keptLog());
    await cache.refresh();
    await cache.put(hashes[0], tiles[0]);
    expect(existsSync(folder)).toBe(false);
  });
});

describe('the loaded terrains', () => {
  const { terrain } = hillJob();
  const tiles = terrain.tiles.map((_, slot) => bytesOf(tileHeights(terrain, slot)));
  const description = { grid: terrain.grid, tiles: terrain.tiles, hashes: tiles.map(contentHash) };
  const fetch = async (hash: string) => tiles[description.hashes.indexOf(hash)];
  const newTerrains = () => new LoadedTerrains(new TileCache(tempFolder(), 0, keptLog()));

  it('holds one copy for two jobs, until both have ended', async () => {
    const terrains = newTerrains();
    const jobs = [new AbortController(), new AbortController()];
    const counted = vi.fn(fetch);
    const [first, second] = await Promise.all(jobs.map(({ signal }) => terrains.acquire(description, counted, signal)));
    expect(second).toBe(first);
    expect(counted).toHaveBeenCalledTimes(4);
    jobs[0].abort();
    expect(terrains.bytes).toBe(4 * TILE_BYTES);
    jobs[1].abort();
    expect(terrains.bytes).toBe(0);
  });

  it("loads for the second job when the first job's loading fails", async () => {
    const terrains = newTerrains();
    const first = terrains.acquire(description, async () => new Uint8Array(8), new AbortController().signal);
    const second = terrains.acquire(description, fetch, new AbortController().signal);
    await expect(first).rejects.toThrow('a tile has 8 bytes');
    expect(contentHash(bytesOf(tileHeights(await second, 3)))).toBe(description.hashes[3]);
  });
});

it.each([
  [5, 8],
  [800, 2],
])('on a link that carries a tile in %i ms, at most %i of 8 are fetched at once', async (tileMs, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let [open, most, freeAt] = [0, 0, 0];
  const fetch = withinWindow(async () => {
    most = Math.max(most, ++open);
    freeAt = Math.max(freeAt, performance.now()) + tileMs;
    await new Promise((resolve) => setTimeout(resolve, freeAt - performance.now()));
    open--;
    return new Uint8Array();
  });
  const loop = async () => {
    for (let i = 0; i < 10; i++) await fetch('');
  };
  await Promise.all([...Array.from({ length: 8 }, loop), vi.runAllTimersAsync()]);
  expect(most).toBe(expected);
});

describe('the semaphore', () => {
  /** Batches that run until they are ended. */
  function jobsOn(threads: number) {
    const semaphore = new ThreadSemaphore(threads);
    const settled = () => new Promise(setImmediate);
    return () => {
      const running: (() => void)[] = [];
      return {
        running,
        async add(count: number) {
          for (let i = 0; i < count; i++)
            void semaphore.run(running, () => new Promise<void>((end) => running.push(end)));
          await settled();
        },
        async end(count: number) {
          for (const end of running.splice(0, count)) end();
          await settled();
        },
      };
    };
  }

  it('gives a new job its share at once, takes that back from the other, and lends what is not used', async () => {
    const newJob = jobsOn(4);
    const [large, small] = [newJob(), newJob()];
    const running = () => [large.running.length, small.running.length];
    await large.add(2000);
    // Half of them wait in its pool.
    expect(running()).toEqual([8, 0]);
    await small.add(5);
    expect(running()).toEqual([8, 2]);
    await large.end(8);
    expect(running()).toEqual([2, 2]);
    for (let i = 0; i < 3; i++) await small.end(1);
    expect(running()).toEqual([2, 2]);
    await small.end(1);
    expect(running()).toEqual([3, 1]);
    await small.end(1);
    expect(running()).toEqual([8, 0]);
  });

  it('leaves no job without a thread when there are more jobs than threads', async () => {
    const jobs = Array.from({ length: 3 }, jobsOn(2));
    for (const job of jobs) await job.add(10);
    for (const job of jobs) await job.end(job.running.length);
    expect(jobs.map(({ running }) => running.length)).toEqual([1, 1, 1]);
  });
});
