/** Throwaway certificates and NATS credentials, made for one test. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { nkeys } from 'nats';
import type { Rig } from '../../scripts/support/processes.mjs';

export function writeTo(rig: Rig, text: string): string {
  const path = rig.newPath('file');
  writeFileSync(path, text);
  return path;
}

/** Signed by `issuer`, or by itself as an authority. */
export function certificate(rig: Rig, name?: string, issuer?: { cert: string; key: string }) {
  const [cert, key] = [rig.newPath('cert'), rig.newPath('key')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1'.split(' ');
  const signing = issuer ? ['-CA', issuer.cert, '-CAkey', issuer.key, '-addext', `subjectAltName=${name}`] : [];
  const subject = ['-subj', issuer ? '/CN=leaf' : '/CN=authority'];
  execFileSync('openssl', [...request, ...subject, ...signing, '-out', cert, '-keyout', key], { stdio: 'pipe' });
  return { cert, key };
}

type KeyPair = ReturnType<typeof nkeys.createUser>;

function jwt(subject: KeyPair, issuer: KeyPair, nats: object): string {
  const part = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const claims = { iat: 1, iss: issuer.getPublicKey(), sub: subject.getPublicKey(), nats: { ...nats, version: 2 } };
  const signed = `${part({ typ: 'JWT', alg: 'ed25519-nkey' })}.${part(claims)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

/** A broker's configuration with one account, a user's creds file for it, and one for an account that it lacks. */
export function operatorSetup(rig: Rig) {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const jetStream = { mem_storage: -1, disk_storage: -1, streams: -1, consumer: -1 };
  const accountJwt = (keys: KeyPair, limits: object) =>
    `${keys.getPublicKey()}: "${jwt(keys, operator, { type: 'account', limits: { ...unlimited, conn: -1, ...limits } })}"`;
  const config = `operator: "${jwt(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload: { ${accountJwt(system, {})}, ${accountJwt(account, jetStream)} }`;
  const creds = (issuer: KeyPair) => {
    const user = nkeys.createUser();
    const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
    const token = block('NATS USER JWT', jwt(user, issuer, { type: 'user', ...unlimited }));
    return writeTo(rig, `${token}\n${block('USER NKEY SEED', Buffer.from(user.getSeed()).toString())}`);
  };
  return { config: writeTo(rig, config), right: creds(account), wrong: creds(nkeys.createAccount()) };
}
