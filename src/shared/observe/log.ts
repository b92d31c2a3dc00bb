export type LogFields = Record<string, string | number>;

export interface Log {
  info(message: string, fields?: LogFields): void;
  warn(message: string, fields?: LogFields): void;
}

const QUIET_MS = 10_000;

/** Sentences on a terminal, JSON lines anywhere else; both on standard error. Messages must make sense alone. */
export async function createLog(role: 'coordinator' | 'worker'): Promise<Log> {
  if (process.stderr.isTTY) {
    // The line may hold a progress bar, and a message may quote text from another machine.
    const write = (message: string): void => void process.stderr.write(`\r\x1b[K${message.replace(/\p{Cc}/gu, ' ')}\n`);
    return { info: write, warn: (message) => write(`Warning: ${message}`) };
  }
  const { pino } = await import('pino');
  const logger = pino(
    { base: { role }, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr,
  );
  return {
    info: (message, fields = {}) => logger.info(fields, '%s', message),
    warn: (message, fields = {}) => logger.warn(fields, '%s', message),
  };
}

/** For warnings that others can cause at any rate: passes on one in ten seconds. */
export function throttledWarning(log: Log): (message: string) => void {
  let quietUntil = 0;
  return (message) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + QUIET_MS;
    log.warn(message);
  };
}
