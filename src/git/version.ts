import { tmpdir } from 'node:os';
import { Problem } from '../text/problem.js';
import { runGit } from './process.js';

const OLDEST = { major: 2, minor: 39 };

let accepted: { path: string | undefined; version: string } | undefined;

/** The installed git's version. Throws where there is none, or where it lacks `merge-tree --write-tree`. */
export async function requireGit(): Promise<string> {
  const path = process.env.PATH;
  if (!accepted || accepted.path !== path) accepted = { path, version: await askForVersion() };
  return accepted.version;
}

/** Whether the installed git is 2.`minor` or later. */
export async function gitIsAtLeast(minor: number): Promise<boolean> {
  const [ownMajor = 0, ownMinor = 0] = (await requireGit()).split('.').map((part) => Number.parseInt(part, 10));
  return ownMajor > 2 || ownMinor >= minor;
}

async function askForVersion(): Promise<string> {
  const { stdout } = await runGit({ directory: tmpdir(), env: {} }, ['version']);
  const [version = 'of an unknown version', major = 0, minor = 0] = /(\d+)\.(\d+)\S*/.exec(stdout.toString()) ?? [];
  if (Number(major) > OLDEST.major || (Number(major) === OLDEST.major && Number(minor) >= OLDEST.minor)) return version;
  throw new Problem(
    `Your git is ${version}, and I need ${OLDEST.major}.${OLDEST.minor} or later.`,
    'Upgrade it from https://git-scm.com and try again.',
  );
}
