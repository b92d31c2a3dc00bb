import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Log, throttledWarning } from '../shared/observe/log.js';
import { contentHash } from '../shared/wire/codec.js';

/** Nothing else in the folder is counted or removed. The suffix marks a write in progress, or one cut short. */
const OUR_FILE = /^[0-9a-f]{64}\.tile(\.[0-9a-f]{8})?$/;
/** Trimming goes below the limit, so that it is not needed again for every tile. */
const TRIMMED_SHARE = 0.9;

export function defaultCacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'roadfront', 'tiles');
}

/** Tiles on disk, named by their hash; the least recently used go first. Workers may share it, and can do without. */
export class TileCache {
  bytes: number = 0;
  private readonly warn: (message: string) => void;
  private writes: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly maxBytes: number,
    log: Log,
  ) {
    this.warn = throttledWarning(log);
  }

  async get(hash: string): Promise<Uint8Array | null> {
    const path = this.pathOf(hash);
    const bytes = await readFile(path).catch(() => null);
    if (!bytes || contentHash(bytes) !== hash) return null;
    await utimes(path, new Date(), new Date()).catch(() => {});
    return bytes;
  }

  put(hash: string, bytes: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      if (bytes.length > this.maxBytes) return;
      if (this.bytes + bytes.length > this.maxBytes) await this.trim(TRIMMED_SHARE * this.maxBytes - bytes.length);
      const draft = `${this.pathOf(hash)}.${randomBytes(4).toString('hex')}`;
      try {
        await writeFile(draft, bytes, { flag: 'wx' });
        await rename(draft, this.pathOf(hash));
      } catch (error) {
        await rm(draft, { force: true });
        throw error;
      }
      this.bytes += bytes.length;
    });
  }

  /** Makes the folder, and counts what is in it, other workers' tiles too. */
  refresh(): Promise<void> {
    return this.inTurn(() => this.trim(this.maxBytes));
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    this.writes = this.writes.then(step).catch((error: NodeJS.ErrnoException) => {
      if (this.maxBytes > 0) this.warn(`Cannot keep tiles in ${this.folder} (${error.code}). Choose another --cache.`);
    });
    return this.writes;
  }

  private async trim(limit: number): Promise<void> {
    if (this.maxBytes === 0) return;
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const files: { path: string; size: number; usedAt: number }[] = [];
    for (const name of await readdir(this.folder)) {
      const path = join(this.folder, name);
      const stats = OUR_FILE.test(name) ? await stat(path).catch(() => null) : null;
      if (stats) files.push({ path, size: stats.size, usedAt: stats.mtimeMs });
    }
    this.bytes = files.reduce((sum, { size }) => sum + size, 0);
    for (const { path, size } of files.sort((a, b) => a.usedAt - b.usedAt)) {
      if (this.bytes <= limit) break;
      await rm(path, { force: true });
      this.bytes -= size;
    }
  }

  private pathOf(hash: string): string {
    return join(this.folder, `${hash}.tile`);
  }
}
