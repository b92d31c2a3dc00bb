/** From the BROKER flags to the client's options. No message here may quote a secret. */
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { checkServerIdentity, createSecureContext, type PeerCertificate } from 'node:tls';
import { type ConnectionOptions, credsAuthenticator, type TlsOptions } from 'nats';
import { InputError } from '../../errors.js';

export interface BrokerSettings {
  nats: string;
  natsToken?: string;
  natsUser?: string;
  natsPassword?: string;
  natsCreds?: string;
  natsDomain?: string;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export interface Destination {
  /** The servers' URLs without their credentials. */
  address: string;
  /** Each as host:port. */
  servers: string[];
  /** The flags that the credentials came from, or null if there are none. */
  credentials: string | null;
  /** The JetStream domain that holds the work, if it is named. */
  domain: string | undefined;
  options: ConnectionOptions;
}

export function destinationOf(settings: BrokerSettings): Destination {
  const urls = settings.nats.split(',').map(parseUrl);
  const [credentials, authentication] = authenticationOf(settings, urls);
  const secure = urls.some((url) => url.protocol === 'tls:') || settings.tlsCa || settings.tlsCert || settings.tlsKey;
  const servers = urls.map((url) => `${url.hostname}:${url.port || 4222}`);
  return {
    address: servers.map((host) => `${secure ? 'tls' : 'nats'}://${host}`).join(','),
    servers,
    credentials,
    domain: domainOf(settings),
    // Without `tls`, the client would speak plaintext to a server that does not offer TLS.
    options: { ...authentication, ...(secure ? { tls: tlsOf(settings, urls) } : {}) },
  };
}

/** It becomes one token of a subject. */
function domainOf({ natsDomain }: BrokerSettings): string | undefined {
  if (natsDomain && /[\s.*>\p{Cc}]/u.test(natsDomain))
    throw new InputError('--nats-domain must be the name of a JetStream domain, with no space, dot, * or >.');
  return natsDomain || undefined;
}

function parseUrl(text: string): URL {
  const whole = text.includes('://') ? text.trim() : `nats://${text.trim()}`;
  const url = URL.canParse(whole) ? new URL(whole) : null;
  const bare = url && ['', '/'].includes(url.pathname + url.search + url.hash);
  if (bare && url.hostname && ['nats:', 'tls:'].includes(url.protocol)) return url;
  throw new InputError(
    '--nats must be like nats://localhost:4222 or tls://host:4222, with commas between servers. ' +
      'Its value is not shown, since it may hold a password.',
  );
}

function authenticationOf(settings: BrokerSettings, urls: URL[]): [string | null, ConnectionOptions] {
  const { natsToken, natsUser, natsPassword, natsCreds } = settings;
  if (!natsUser !== !natsPassword) throw new InputError('--nats-user and --nats-password must be given together.');
  const ways: [string, ConnectionOptions][] = [];
  if (natsToken) ways.push(['--nats-token', { token: natsToken }]);
  if (natsUser) ways.push(['--nats-user and --nats-password', { user: natsUser, pass: natsPassword }]);
  if (natsCreds) ways.push(['--nats-creds', readCreds(natsCreds)]);
  // The client ignores credentials in a URL, though other NATS tools honor them.
  const url = urls.find(({ username }) => username);
  if (url) {
    const [user, pass] = [url.username, url.password].map(unescapeText);
    ways.push(['the --nats URL', pass ? { user, pass } : { token: user }]);
  }
  if (ways.length > 1) throw new InputError(`Give one kind of credentials, not both ${ways[0][0]} and ${ways[1][0]}.`);
  return ways[0] ?? [null, {}];
}

function unescapeText(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readCreds(path: string): ConnectionOptions {
  const authenticator = credsAuthenticator(readSetting('--nats-creds', path));
  try {
    authenticator('nonce');
  } catch {
    throw new InputError(`--nats-creds: ${path} must hold a NATS user's JWT and seed, as nsc writes them.`);
  }
  return { authenticator };
}

function tlsOf({ tlsCa, tlsCert, tlsKey }: BrokerSettings, urls: URL[]): TlsOptions {
  if (!tlsCert !== !tlsKey) throw new InputError('--tls-cert and --tls-key must be given together.');
  const ca = tlsCa ? readCertificate('--tls-ca', tlsCa) : undefined;
  const cert = tlsCert ? readCertificate('--tls-cert', tlsCert) : undefined;
  const key = tlsKey ? readSetting('--tls-key', tlsKey).toString() : undefined;
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InputError('--tls-key must be the unencrypted private key of --tls-cert, in PEM.');
  }
  // Given an IP address, the client would check the certificate against "localhost".
  const checkIdentity = (_name: string, certificate: PeerCertificate): Error | undefined => {
    const errors = urls.map(({ hostname }) => checkServerIdentity(hostname.replace(/[[\]]/g, ''), certificate));
    return errors.includes(undefined) ? undefined : errors[0];
  };
  return { ca, cert, key, checkServerIdentity: checkIdentity } as TlsOptions;
}

function readCertificate(flag: string, path: string): string {
  const text = readSetting(flag, path).toString();
  try {
    new X509Certificate(text);
  } catch {
    throw new InputError(`${flag}: ${path} must hold a certificate in PEM.`);
  }
  return text;
}

function readSetting(flag: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    // A secret is easily given where its file's name belongs.
    const name = path.includes('-----') ? 'the file (give its path, not its content)' : path;
    throw new InputError(`${flag}: cannot read ${name}: ${(error as NodeJS.ErrnoException).code}.`);
  }
}
