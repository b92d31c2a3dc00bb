/** The manifests and the manual's steps, with processes in place of pods and a folder in place of the volume. */
import { execSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, parseAllDocuments, stringify } from 'yaml';
import { ROOT } from '../../scripts/support/processes.mjs';
import { eventually, test } from '../support/broker.js';
import { BrokerCluster } from '../support/broker-cluster.mjs';
import { designsOf, PROBLEM } from './disturbed-run.mjs';

const TOKEN = 't0ken';
const read = (name: string) => readFileSync(join(ROOT, 'deploy/kubernetes', name), 'utf8');
const workloads = parse(read('kustomization.yaml'))
  .resources.flatMap((name: string) => parseAllDocuments(read(name)).map((document) => document.toJS()))
  .filter(({ spec }) => spec.template);
const specOf = (name: string) => workloads.find(({ metadata }) => metadata.name === `roadfront-${name}`).spec;
const containerOf = (name: string) => specOf(name).template.spec.containers[0];

it('every pod has limits and no service links, and every server a liveness probe', () => {
  expect(workloads).toHaveLength(4);
  for (const { containers, enableServiceLinks } of workloads.map(({ spec }) => spec.template.spec)) {
    const [{ ports, livenessProbe, resources }] = containers;
    expect([enableServiceLinks, Object.keys(resources.limits)]).toEqual([false, ['cpu', 'memory']]);
    if (ports) expect(livenessProbe.httpGet.path.split('?')[0]).toBe('/healthz');
  }
});

it('the Job waits for its problem beside the volume, and an eviction is no failure of it', () => {
  const { suspend, podFailurePolicy, template } = specOf('coordinator');
  expect(suspend).toBe(true);
  expect(podFailurePolicy.rules[0]).toMatchObject({
    action: 'Ignore',
    onPodConditions: [{ type: 'DisruptionTarget' }],
  });
  const files = specOf('files').template;
  const [{ labelSelector }] = template.spec.affinity.podAffinity.requiredDuringSchedulingIgnoredDuringExecution;
  const claims = template.spec.volumes.filter(({ emptyDir }) => !emptyDir);
  expect([labelSelector.matchLabels, claims]).toEqual([files.metadata.labels, files.spec.volumes]);
});

test('a problem goes in and results come out as the manual says, through the three brokers', async ({ rig }) => {
  const routeList: string = containerOf('broker').env.find(({ name }) => name === 'NATS_ROUTES').value;
  const cluster = await BrokerCluster.start(rig, {
    size: specOf('broker').replicas,
    token: TOKEN,
    config: (_, { routePort }) =>
      read('nats-cluster.conf')
        .replace('0.0.0.0:6222', `127.0.0.1:${routePort}`)
        .replace(/^(http_port|pid_file|\s*store_dir):.*$/gm, ''),
    env: (node: number, routes: string[]) => ({
      NATS_NAME: `roadfront-broker-${node}`,
      NATS_TOKEN: TOKEN,
      NATS_ROUTES: routeList
        .replaceAll('$(NATS_TOKEN)', TOKEN)
        .replace(/roadfront-broker-(\d)\.roadfront-routes:6222/g, (_, other) => new URL(routes[other]).host),
    }),
  });

  const volume = rig.newPath('volume');
  const here = (text: string) => text.replace(/(?<!\w)\/runs/g, volume);
  const problem = JSON.parse(readFileSync(PROBLEM, 'utf8'));
  mkdirSync(join(rig.folder, 'my-road'));
  copyFileSync(join(PROBLEM, '..', problem.terrain), join(rig.folder, 'my-road', problem.terrain));
  writeFileSync(join(rig.folder, 'my-road/road.yaml'), stringify(problem));

  const [command, ...args] = containerOf('files').command.map(here);
  rig.start(command, args);
  const [probe, ...probeArgs] = containerOf('files').readinessProbe.exec.command.map(here);
  await eventually(async () => (await rig.start(probe, probeArgs).ended()) === 0);
  const [copyIn, copyOut] = readFileSync(join(ROOT, 'docs/cluster.md'), 'utf8')
    .match(/^.*kubectl exec.*$/gm)
    .map((line) => here(line).replace(/kubectl exec (-i )?deploy\/roadfront-files -- /, ''));

  execSync(copyIn, { cwd: rig.folder });
  const env = { ROADFRONT_NATS: cluster.url, ROADFRONT_NATS_TOKEN: TOKEN, ROADFRONT_CACHE: rig.newPath('cache') };
  rig.roadfront(containerOf('worker').args, { env: { ...env, ROADFRONT_THREADS: '1' } });
  const brief = { ROADFRONT_SOLVER: 'ga', ROADFRONT_EVALUATIONS: '240' };
  const job = rig.roadfront(containerOf('coordinator').args.map(here), { env: { ...env, ...brief } });
  const designs = await designsOf(job, join(volume, 'road'));
  expect(job.stderr).toContain('3 replicas');
  execSync(copyOut, { cwd: rig.folder });
  expect(await designsOf(job, join(rig.folder, 'road'))).toBe(designs);
});
