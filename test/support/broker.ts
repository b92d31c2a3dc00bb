import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type NatsConnection } from 'nats';
import { test as base, type RunnerTestCase } from 'vitest';
import { Rig } from '../../scripts/support/processes.mjs';

/** A failure that is rare must be understood from its one report. */
export function addToFailure({ result }: RunnerTestCase, text: string): void {
  const error = result?.errors?.[0];
  if (error) error.message += `\n${text}`;
}

/** `rig.broker()` starts a real nats-server on a free loopback port. All that a rig starts ends with its test. */
export const test = base.extend<{ rig: Rig; spy: (url: string) => Promise<NatsConnection> }>({
  rig: async ({ task }, use) => {
    const rig = new Rig();
    await use(rig);
    addToFailure(task, rig.logs);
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
