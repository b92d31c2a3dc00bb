import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type NatsConnection } from 'nats';
import { test as base } from 'vitest';
import { Rig } from '../../scripts/support/processes.mjs';

/** `rig.broker()` starts a real nats-server on a free loopback port. All that a rig starts ends with its test. */
export const test = base.extend<{ rig: Rig; spy: (url: string) => Promise<NatsConnection> }>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
  rig: async ({}, use) => {
    const rig = new Rig();
    await use(rig);
    await rig.close();
  },
  /** A connection of the test's own, to watch the traffic or add to it. */
  spy: async ({ rig: _endsLater }, use) => {
    const connections: NatsConnection[] = [];
    await use(async (servers) => {
      connections.push(await connect({ servers, noEcho: true }));
      return connections[connections.length - 1];
    });
    await Promise.all(connections.map((connection) => connection.close()));
  },
});

/** Like `until`, but safe in concurrent tests. */
export async function eventually(condition: () => unknown, seconds = 60): Promise<void> {
  const deadline = performance.now() + seconds * 1000;
  while (!(await condition())) {
    if (performance.now() > deadline) throw new Error(`Still false after ${seconds} s: ${condition}`);
    await sleep(50);
  }
}
