import type { Options } from 'yargs';

const text = { type: 'string', requiresArg: true, group: 'Broker:' } as const;

/** Their values, in camel case, are `BrokerSettings`. */
export const brokerOptions = {
  nats: { ...text, describe: 'The NATS server, such as nats://localhost:4222 or tls://host; commas between several' },
  'nats-domain': { ...text, describe: "The hub's JetStream domain, when --nats is a leaf node" },
  'nats-token': { ...text, describe: 'A token; safer as ROADFRONT_NATS_TOKEN' },
  'nats-user': { ...text, describe: 'A user name' },
  'nats-password': { ...text, describe: 'Its password; safer as ROADFRONT_NATS_PASSWORD' },
  'nats-creds': { ...text, describe: 'A NATS credentials file' },
  'tls-ca': { ...text, describe: "The authority that signed the server's certificate, in PEM" },
  'tls-cert': { ...text, describe: 'A client certificate, in PEM' },
  'tls-key': { ...text, describe: 'Its private key, in PEM' },
} as const satisfies Record<string, Options>;
