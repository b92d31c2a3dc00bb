import type { TestContext } from 'vitest';
import { Hosts, HostsUnavailable } from '../../scripts/support/hosts.mjs';
import type { Rig } from '../../scripts/support/processes.mjs';

/** Hosts with these links, and one of them; or the test is skipped, with what the machine lacks. */
export async function hostsOrSkip(rig: Rig, skip: TestContext['skip'], links: object) {
  try {
    const hosts = await Hosts.start(rig, links);
    return { hosts, host: await hosts.add('coordinator', { sees: 'all' }) };
  } catch (error) {
    if (error instanceof HostsUnavailable) skip(error.message);
    throw error;
  }
}
