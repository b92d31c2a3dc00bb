// Several hosts on one Linux machine: a network namespace for each, with a link to the broker's. The namespaces have no
// names and no link to the machine's own, so they vanish with their processes, however those end.
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram, ROOT } from './processes.mjs';

const BROKER_ADDRESS = '10.0.0.1';
const [BROKER_MAC, HOST_MAC, UNUSED_MAC] = [1, 2, 3].map((last) => `02:00:00:00:00:0${last}`);
const PACKAGES = { unshare: 'util-linux', nsenter: 'util-linux', setpriv: 'util-linux', ip: 'iproute2' };
const SYSTEM = ['/usr', '/bin', '/sbin', '/lib', '/lib64', '/etc', '/dev', '/proc', '/sys'];
const PRODUCT = ['dist', 'node_modules', 'package.json'].map((name) => join(ROOT, name));
/** Any other user gets a user namespace, and is root in that. */
const IS_ROOT = process.getuid?.() === 0;

/** The machine lacks a program, a privilege or a feature of the kernel. */
export class HostsUnavailable extends Error {}

function requireProgram(name, debianPackage = PACKAGES[name]) {
  const path = findProgram(name);
  if (path) return path;
  throw new HostsUnavailable(`${name} is not installed. On Debian or Ubuntu: sudo apt-get install ${debianPackage}`);
}

const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/** Shell lines that put these paths, and no others, under a new root. */
function mountsFor(root, paths) {
  const mount = (path) => {
    const target = join(root, path);
    const place = statSync(path).isDirectory()
      ? `mkdir -p ${quoted(target)}`
      : `mkdir -p ${quoted(dirname(target))} && { test -e ${quoted(target)} || touch ${quoted(target)}; }`;
    return `${place} && mount --rbind ${quoted(path)} ${quoted(target)}`;
  };
  return [`mount -t tmpfs root ${quoted(root)}`, ...[...new Set(paths)].filter(existsSync).map(mount)];
}

/** Give it to a `Rig` as the option `host`, to start a process there. */
class Host {
  constructor(pid, folder) {
    this.pid = pid;
    /** Its working, home and cache folder; null if it has the machine's files. */
    this.folder = folder;
  }

  /** The start of a command line that runs in some of its namespaces. */
  enter(...namespaces) {
    const user = IS_ROOT ? [] : ['--user', '--preserve-credentials'];
    return [requireProgram('nsenter'), '--target', String(this.pid), ...user, ...namespaces];
  }

  commandLine(command, args) {
    const { folder } = this;
    const files = folder ? ['--mount', '--root', '--wd'] : [];
    const homes = folder ? ['HOME', 'TMPDIR', 'XDG_CACHE_HOME'].map((name) => `${name}=${folder}`) : [];
    const endsWithUs = [requireProgram('setpriv'), '--pdeathsig', 'KILL'];
    return [...this.enter('--net', '--uts', ...files), 'env', ...homes, ...endsWithUs, command, ...args];
  }
}

export class Hosts {
  #rig;
  #filter;
  /** By each host but the broker's. */
  #links = new Map();

  /** Each link delays each packet by `delayMs` and loses `lossPercent` of them, in both directions. */
  static async start(rig, { delayMs = 0, lossPercent = 0 } = {}) {
    if (process.platform !== 'linux') throw new HostsUnavailable('Hosts are network namespaces, which need Linux.');
    for (const name of Object.keys(PACKAGES)) requireProgram(name);
    const hosts = new Hosts();
    hosts.#rig = rig;
    // Not tc's netem, which many kernels are built without.
    if (delayMs > 0 || lossPercent > 0)
      hosts.#filter = [requireProgram('wirefilter', 'vde-wirefilter'), '-d', `${delayMs}`, '-l', `${lossPercent}`];
    hosts.broker = await hosts.#newHost('broker', [findProgram('nats-server') ?? []].flat());
    await hosts.#ip(hosts.broker, ['link set lo up', `address add ${BROKER_ADDRESS}/32 dev lo`]);
    return hosts;
  }

  /** For `Rig.broker`. */
  get brokerOptions() {
    return { address: BROKER_ADDRESS, store: join(this.broker.folder, 'store'), host: this.broker };
  }

  /** A host that sees the programs, a folder of its own, and the paths in `sees`; or with 'all', the machine's files. */
  async add(name, { sees = [] } = {}) {
    const host = await this.#newHost(name, sees === 'all' ? null : [process.execPath, ...PRODUCT, ...sees]);
    const number = this.#links.size + 2;
    const link = {
      near: `near${number}`,
      far: `far${number}`,
      address: `10.0.${number >> 8}.${number & 255}`,
      cuts: 0,
    };
    this.#links.set(host, link);
    const { near, far, address } = link;
    await this.#newDevices(link);
    await this.#ip(this.broker, [
      `link set ${far} netns ${host.pid}`,
      `link set ${near} address ${BROKER_MAC} up`,
      `address add ${BROKER_ADDRESS} peer ${address} dev ${near}`,
    ]);
    await this.#ip(host, [
      'link set lo up',
      `link set ${far} address ${HOST_MAC} up`,
      `address add ${address} peer ${BROKER_ADDRESS} dev ${far}`,
    ]);
    await this.#direct(host);
    return host;
  }

  /** Loses all packets to and from a host, and gives the function that ends this. */
  async cut(host) {
    const affected = host === this.broker ? [...this.#links.keys()] : [host];
    const change = async (cuts) => {
      for (const each of affected) {
        this.#links.get(each).cuts += cuts;
        await this.#direct(each);
      }
    };
    await change(1);
    return () => change(-1);
  }

  /** Packets sent on all links, and those that did not reach the other end. The packets of a cut do reach it. */
  get packets() {
    const [RECEIVED, SENT] = [2, 10];
    const rows = [this.broker, ...this.#links.keys()]
      .flatMap(({ pid }) => readFileSync(`/proc/${pid}/net/dev`, 'utf8').match(/(near|far)\d+:.*/g) ?? [])
      .map((row) => row.split(/[:\s]+/));
    const total = (column) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
    return { sent: total(SENT), lost: total(SENT) - total(RECEIVED) };
  }

  /** A link that is down tells its senders so. Frames for an address that no one has are lost in silence. */
  async #direct(host) {
    const { near, far, address, cuts } = this.#links.get(host);
    const neighbor = (at, mac, device) => [`neighbor replace ${at} lladdr ${cuts ? UNUSED_MAC : mac} dev ${device}`];
    await this.#ip(this.broker, neighbor(address, HOST_MAC, near));
    await this.#ip(host, neighbor(BROKER_ADDRESS, BROKER_MAC, far));
  }

  /** Its namespaces are held by a process that waits for the end of our pipe. */
  async #newHost(name, paths) {
    const folder = paths && this.#rig.newPath(name);
    const unshare = requireProgram('unshare');
    // A worker's name in the logs begins with its host's.
    const hold = ['--uts', 'sh', '-c', 'hostname "$0"; echo held >&2 && exec cat', name];
    let inside = hold;
    if (folder) {
      const root = this.#rig.newPath('root');
      for (const path of [folder, root]) mkdirSync(path);
      const libraries = join(process.execPath, '../../lib');
      const mounts = mountsFor(root, [...SYSTEM, libraries, ...paths, folder]);
      const script = [...mounts, 'exec "$@"'].join(' && ');
      inside = ['--mount', 'sh', '-c', script, 'sh', unshare, '--root', root, '--wd', folder, ...hold];
    }
    const start = this.broker ? [...this.broker.enter(), unshare] : [unshare, ...(IS_ROOT ? [] : ['--map-root-user'])];
    const advice = IS_ROOT
      ? 'It needs a kernel with them, and in a container the capabilities SYS_ADMIN and NET_ADMIN.'
      : 'It needs root, or a kernel that lets every user make user namespaces.';
    const holder = await this.#startUntil(
      /^held/m,
      [...start, '--net', ...inside],
      `Cannot make namespaces. ${advice}`,
    );
    return new Host(holder.process.pid, folder);
  }

  /** Two devices in the broker's namespace, each of which receives what the other sends. */
  async #newDevices({ near, far }) {
    if (!this.#filter) {
      const advice = 'Cannot make a link. It needs a kernel with veth, and the capability NET_ADMIN.';
      return this.#ip(this.broker, [`link add ${near} type veth peer name ${far}`], advice);
    }
    // wirefilter parts its two plugs at a colon, so their URLs are in files.
    for (const device of [near, far]) writeFileSync(join(this.#rig.folder, device), `tap://${device}\n`);
    const filter = [...this.broker.enter('--net'), ...this.#filter, '-v', `./${near}:./${far}`];
    const advice = 'Cannot add delay or loss. It needs a kernel with TUN, and the right to open /dev/net/tun.';
    await this.#startUntil(/starting/, filter, advice, this.#rig.folder);
  }

  /** In a group of its own, so that Ctrl-C leaves the links up while the coordinator saves. */
  #start([command, ...args], cwd) {
    const child = this.#rig.start(command, args, { cwd, detached: true, stdio: ['pipe', 'ignore', 'pipe'] });
    child.process.stdin.on('error', () => {});
    return child;
  }

  async #startUntil(pattern, commandLine, advice, cwd) {
    const child = this.#start(commandLine, cwd);
    await child.says(pattern).catch(() => {
      throw new HostsUnavailable(`${advice}\n${child.stderr.split(/^Usage:/m)[0].trim()}`);
    });
    return child;
  }

  async #ip(host, lines, advice) {
    const child = this.#start([...host.enter('--net'), requireProgram('ip'), '-batch', '-']);
    child.process.stdin.end(`${lines.join('\n')}\n`);
    if ((await child.ended()) === 0) return;
    const cause = child.stderr.trim();
    throw advice
      ? new HostsUnavailable(`${advice}\n${cause}`)
      : new Error(`ip failed at ${lines.join('; ')}\n${cause}`);
  }
}
