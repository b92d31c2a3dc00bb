import type { Options } from 'yargs';
import { wholeNumberOption } from './flags.js';

export interface MetricsFlags {
  metricsPort?: number;
  metricsHost?: string;
}

export const DEFAULT_METRICS_HOST: string = '127.0.0.1';

export const metricsOptions = {
  'metrics-port': {
    ...wholeNumberOption('metrics-port', 'Serve /metrics and /healthz on this port; 0 picks a free one', 0, 65_535),
    group: 'Metrics:',
  },
  'metrics-host': {
    type: 'string',
    requiresArg: true,
    group: 'Metrics:',
    describe: `The address to serve them on; ${DEFAULT_METRICS_HOST} by default`,
  },
} as const satisfies Record<string, Options>;
