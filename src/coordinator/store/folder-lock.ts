/**
 * Keeps two processes of one machine out of one folder. The lock is a local socket named after the folder, and not a
 * file in it, because the system frees a socket however its process ends: a killed run can be resumed at once.
 */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type Unlock = () => void;

async function listen(address: string): Promise<Unlock | null> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), 'listening');
    return () => server.close();
  } catch (error) {
    // Where local sockets are forbidden, a run without a lock is better than no run.
    return (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? null : () => {};
  }
}

async function isAnswered(address: string): Promise<boolean> {
  const socket = connect(address);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Null if another process holds the folder. */
export async function lockFolder(folder: string): Promise<Unlock | null> {
  const name = `roadfront-${createHash('sha256').update(realpathSync(folder)).digest('hex').slice(0, 24)}`;
  if (process.platform === 'linux') return listen(`\0${name}`);
  if (process.platform === 'win32') return listen(`\\\\.\\pipe\\${name}`);
  // Elsewhere a socket has a file, which outlives a killed process.
  const path = join(tmpdir(), name);
  if (await isAnswered(path)) return null;
  rmSync(path, { force: true });
  return listen(path);
}
