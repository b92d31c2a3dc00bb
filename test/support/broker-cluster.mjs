// Real nats-servers on loopback that form one JetStream cluster.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'nats';

const PATIENCE_SECONDS = 60;

/**
 * Below the range that the system hands out, so that no connection takes a port while its server is down. The UDP
 * port of the same number is held until this process ends, which keeps every other cluster from drawing it too.
 */
export async function reservePort(draw = () => 10_000 + Math.floor(Math.random() * 20_000)) {
  const opens = (socket) => once(socket, 'listening').catch(() => null);
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = draw();
    if (!(await opens(createSocket('udp4').bind(port, '127.0.0.1').unref()))) continue;
    const server = createServer().listen(port, '127.0.0.1');
    if (!(await opens(server))) continue;
    await once(server.close(), 'close');
    return port;
  }
  throw new Error('No port is free.');
}

const defaultConfig = (node, { routePort, routes }) => `
  server_name: node-${node}
  jetstream {}
  cluster { name: test, listen: "127.0.0.1:${routePort}", routes: ${JSON.stringify(routes)} }`;

export class BrokerCluster {
  /** Each node's process. */
  nodes = [];

  /**
   * `config(node, { routePort, routes })` gives a node's configuration, and `edit(text, node)` changes the default one.
   * `env(node, routes)` gives its variables. Resolves when `jetStreamNodes` of them can hold a stream.
   */
  static async start(
    rig,
    { size = 3, jetStreamNodes = size, config = defaultConfig, edit = (text) => text, ...more } = {},
  ) {
    const cluster = Object.assign(new BrokerCluster(), { rig, token: more.token, places: [] });
    for (let node = 0; node < size; node++)
      cluster.places.push({
        port: await reservePort(),
        routePort: await reservePort(),
        monitorPort: await reservePort(),
        store: rig.newPath('store'),
      });
    const routes = cluster.places.map(({ routePort }) => `nats://127.0.0.1:${routePort}`);
    cluster.places.forEach((place, node) => {
      place.env = { ...process.env, ...more.env?.(node, routes) };
      place.config = rig.newPath('nats.conf');
      writeFileSync(place.config, edit(config(node, { routePort: place.routePort, routes }), node));
    });
    await Promise.all(cluster.places.map((_, node) => cluster.startNode(node)));
    await cluster.untilItHolds(Math.min(jetStreamNodes, 3));
    return cluster;
  }

  get url() {
    return this.nodes.map(({ url }) => url).join(',');
  }

  async startNode(node, { emptyStore = false } = {}) {
    const place = this.places[node];
    if (emptyStore) place.store = this.rig.newPath('store');
    this.nodes[node] = await this.rig.broker({
      port: place.port,
      store: place.store,
      args: ['-c', place.config, '-m', String(place.monitorPort)],
      spawnOptions: { env: place.env },
    });
    // A server says that it is ready before it opens this port, and ends if it cannot.
    await this.nodes[node].says(/Listening for route connections/);
  }

  /** Runs `use` with JetStream's manager, again and again until it gives something. */
  async ask(what, use) {
    const deadline = performance.now() + 1000 * PATIENCE_SECONDS;
    let obstacle = 'no answer';
    const note = (error) => {
      obstacle = error.message;
    };
    while (performance.now() < deadline) {
      const servers = this.nodes.filter(({ running }) => running).map(({ url }) => url);
      if (servers.length === 0) throw new Error('No node is running.');
      const connection = await connect({ servers, token: this.token, reconnect: false, timeout: 5000 }).catch(note);
      const manager = await connection?.jetstreamManager({ checkAPI: false, timeout: 1000 });
      const answer = manager && (await use(manager).catch(note));
      await connection?.close();
      if (answer) return answer;
      await sleep(100);
    }
    throw new Error(`Waited ${PATIENCE_SECONDS} s in vain for ${what}: ${obstacle}.`);
  }

  untilItHolds(num_replicas) {
    return this.ask(`the brokers to hold ${num_replicas} replicas`, async ({ streams }) => {
      await streams.add({ name: 'PROBE', storage: 'memory', max_bytes: 1000, num_replicas });
      return streams.delete('PROBE');
    });
  }

  /** The node that leads the work queue, whose loss hurts most. */
  async leader() {
    const name = await this.ask(
      'a leader of the queue',
      async ({ streams }) => (await streams.info('ROADFRONT_WORK')).cluster.leader,
    );
    return Number(name.at(-1));
  }

  /** As an operator does it: each node in turn is stopped by `signal`, and the next waits until it has caught up. */
  async rollingRestart(signal, options) {
    for (const node of this.nodes.keys()) {
      const stopping = this.nodes[node];
      stopping.kill(signal);
      // Lame-duck mode lasts half a minute at the least.
      await Promise.race([stopping.done, sleep(1000)]);
      await stopping.ended('SIGKILL');
      await this.startNode(node, options);
      await this.untilCaughtUp();
    }
  }

  /** The queue's leader takes a node for current that has only just stopped, so each is also asked as a readiness probe would. */
  async untilCaughtUp() {
    const isHealthy = ({ monitorPort }) =>
      fetch(`http://127.0.0.1:${monitorPort}/healthz`, { signal: AbortSignal.timeout(5000) }).then(({ ok }) => ok);
    await this.ask('every node to catch up', async ({ streams }) => {
      if ((await Promise.all(this.places.map(isHealthy))).includes(false)) return false;
      const { leader, replicas = [] } = (await streams.info('ROADFRONT_WORK')).cluster;
      return leader && replicas.every(({ current }) => current);
    });
  }
}
