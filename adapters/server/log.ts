import { destination, pino, stdTimeFunctions } from 'pino';
import type { Log } from '../../src/team/chat.js';
import { maskSecrets } from '../../src/text/secrets.js';

/** Masks each string of a JSON line separately, so that masking cannot swallow a quote and break the JSON. */
const masked = (line: string): string =>
  `${JSON.stringify(JSON.parse(line), (_, value: unknown) => (typeof value === 'string' ? maskSecrets(value) : value))}\n`;

/** JSON lines on standard output. `hide` sees each finished line, so a secret inside a library's error is caught too. */
export function createLog(hide: (line: string) => string): Log {
  return pino(
    {
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      hooks: { streamWrite: (line) => masked(hide(line)) },
    },
    destination({ sync: true }),
  );
}
