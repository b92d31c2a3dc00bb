import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** The cores that this process may keep busy. Node 20 sees every core of the host, whatever a container's quota. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.round(cpuQuota('/'))));
}

/** The tightest CPU quota, in cores, of this process's control groups and their parents; Infinity if there is none. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(posix.join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  let cores = Number.POSITIVE_INFINITY;
  for (const [, controllers, group] of read('proc/self/cgroup').matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    const unified = controllers === '';
    if (!unified && !controllers.split(',').includes('cpu')) continue;
    for (let path = posix.resolve(group); ; path = posix.dirname(path)) {
      const folder = posix.join('sys/fs/cgroup', controllers, path);
      const [quota, period] = unified
        ? read(folder, 'cpu.max').split(' ')
        : [read(folder, 'cpu.cfs_quota_us'), read(folder, 'cpu.cfs_period_us')];
      const share = Number(quota) / Number(period);
      if (share > 0) cores = Math.min(cores, share);
      if (path === '/') break;
    }
  }
  return cores;
}
