import { spawn } from 'node:child_process';
import type { CommitTest } from '../../src/resolvers/context.js';
import { Problem } from '../../src/text/problem.js';

// The exit statuses mean what they do to `git bisect run`.
const CANNOT_TEST = 125;
const FIRST_FATAL = 128;

/** The user's own command line as a test of one commit. It is given as arguments, so no shell and no request is involved. */
export function testByCommand([program = '', ...args]: readonly string[]): CommitTest {
  return (folder, commit) =>
    new Promise((resolve, reject) => {
      process.stderr.write(`Testing ${commit.slice(0, 7)}\n`);
      // Its output goes to standard error, so that --json still prints one object.
      const child = spawn(program, args, { cwd: folder, stdio: ['ignore', 2, 2] });
      const stop = (cause: string): void =>
        reject(
          new Problem(
            `The test command ${cause}, so I stopped the search.`,
            'Check it, then try again. Nothing was changed.',
          ),
        );
      child.on('error', (error) => stop(`could not be started (${error.message})`));
      child.on('exit', (code, signal) => {
        if (code === null || code >= FIRST_FATAL) stop(`ended with ${signal ?? `status ${code}`}`);
        else resolve(code === 0 ? 'good' : code === CANNOT_TEST ? 'skip' : 'bad');
      });
    });
}
