import { destination, pino, stdTimeFunctions } from 'pino';
import type { Log } from '../../src/team/chat.js';

/** JSON lines on standard output. `hide` sees each finished line, so a secret inside a library's error is caught too. */
export function createLog(hide: (line: string) => string): Log {
  return pino(
    {
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      hooks: { streamWrite: hide },
    },
    destination({ sync: true }),
  );
}
