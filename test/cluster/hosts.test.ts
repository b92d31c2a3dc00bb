/** The hosts of `npm run cluster`. A run's faults across them are in faults.test.ts. */
import { mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readArguments } from '../../scripts/support/cluster-arguments.mjs';
import { ROOT } from '../../scripts/support/processes.mjs';
import { eventually, test } from '../support/broker.js';
import { PROBLEM } from './disturbed-run.mjs';
import { hostsOrSkip } from './hosts-or-skip.js';

const SCRIPT = join(ROOT, 'scripts/cluster.mjs');

/** The network namespace of each process that has this in its environment. */
function namespacesMarked(mark: string): string[] {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'utf8').includes(mark) ? readlinkSync(`/proc/${pid}/ns/net`) : [];
    } catch {
      return [];
    }
  });
}

describe.concurrent('on hosts of their own', () => {
  test("a worker sees neither the terrain nor another's folder, and is a round trip away", async ({ rig, skip }) => {
    const { hosts, host: coordinator } = await hostsOrSkip(rig, skip, { delayMs: 100 });
    const worker = await hosts.add('worker');
    const [own, other] = [worker, hosts.broker].map(({ folder }) => join(folder, 'file'));
    for (const file of [own, other]) writeFileSync(file, '');
    const canRead = (host) =>
      Promise.all([own, other, PROBLEM].map(async (file) => (await rig.start('cat', [file], { host }).ended()) === 0));
    expect(await canRead(worker)).toEqual([true, false, false]);
    expect(await canRead(coordinator)).toEqual([true, true, true]);

    const { port } = await rig.broker(hosts.brokerOptions);
    const connect = `const start = Date.now();
      net.connect(${port}, '${hosts.brokerOptions.address}', () => process.exit(console.log(Date.now() - start)))`;
    const client = rig.start(process.execPath, ['-e', connect], { host: worker });
    await client.ended();
    expect(Number(client.stdout)).toBeGreaterThanOrEqual(195);
  });

  test('the script cuts a link in time, and leaves nothing after Ctrl-C', async ({ rig, skip }) => {
    await hostsOrSkip(rig, skip, { delayMs: 1 });
    const [scratch, out] = [rig.newPath('scratch'), rig.newPath('out')];
    mkdirSync(scratch);
    const flags = ['--delay', '1', '--cut', 'worker-1:0:0.5', '--cut', 'broker:999:1', '--out', out];
    const endless = ['--solver', 'ga', '--runs', '1000'];
    const script = rig.start(process.execPath, [SCRIPT, '1', PROBLEM, ...flags, ...endless], {
      env: { ...process.env, TMPDIR: scratch, MARK: scratch },
    });
    await script.says(/worker-1 is cut off.*worker-1 is connected again.*Worker worker-1-\w+ joined.*Solving/s);
    // The script's own, the broker's, the coordinator's and the worker's.
    expect(new Set(namespacesMarked(`MARK=${scratch}`)).size).toBe(4);
    expect(await script.ended('SIGINT')).toBe(130);
    expect(readdirSync(out)).toContain('checkpoint.bin');
    expect(readdirSync(scratch)).toEqual([]);
    await eventually(() => namespacesMarked(`MARK=${scratch}`).length === 0, 10);
  });

  test('the script says what it needs without the privilege', async ({ rig, skip }) => {
    await hostsOrSkip(rig, skip, {});
    skip(process.getuid() !== 0, 'Only root can give up a capability.');
    const script = rig.start('setpriv', ['--bounding-set', '-sys_admin', process.execPath, SCRIPT, '--hosts']);
    expect(await script.ended()).toBe(1);
    expect(script.stderr).toMatch(/^Cannot make namespaces.*SYS_ADMIN/);
  });
});

describe("the script's arguments", () => {
  it('are told apart from those of solve', () => {
    expect(readArguments('1 --loss=0.5 road.yaml --seed 2 --cut broker:1:2.5 --delay 20 --force'.split(' '))).toEqual({
      workers: ['worker-1'],
      links: { delayMs: 20, lossPercent: 0.5 },
      cuts: [{ host: 'broker', after: 1, seconds: 2.5 }],
      solve: ['road.yaml', '--seed', '2', '--force'],
    });
    expect(readArguments(['--resume'])).toMatchObject({ links: null, solve: ['--resume'] });
  });

  it.each([
    ['0', /workers must be from 1/],
    ['--delay 20ms', /--delay.*but is "20ms"/],
    ['--loss 100', /--loss.*from 0 to 50/],
    ['--loss', /--loss/],
    ['--cut worker-1', /HOST:AFTER:SECONDS/],
    ['--cut worker-3:1:1', /hosts are broker, coordinator, worker-1, worker-2\./],
    ['--hosts=3', /takes no value/],
  ])('are refused as %s', (line, message) => expect(() => readArguments(line.split(' '))).toThrow(message));
});
