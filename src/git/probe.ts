import { tmpdir } from 'node:os';
import { Problem } from '../text/problem.js';
import { parseAddress } from './address.js';
import { gitsWords, runGit } from './process.js';
import type { NetworkOptions } from './transfer.js';
import { transfer } from './transfer.js';

/** Makes git, ssh and Git Credential Manager fail where they would ask a person. */
export const NEVER_PROMPT = {
  GIT_TERMINAL_PROMPT: '0',
  GCM_INTERACTIVE: 'never',
  SSH_ASKPASS: '',
  SSH_ASKPASS_REQUIRE: 'force',
};

/** Asks a remote, without a clone. Null where it is empty, or its HEAD names no branch that exists. */
export async function remoteDefaultBranch(
  given: string,
  { env: credential, stallMs }: Pick<NetworkOptions, 'env' | 'stallMs'>,
): Promise<string | null> {
  const { url, env } = parseAddress(given);
  const { code, stdout, stderr } = await transfer(
    'Checking the remote',
    { url, settings: [] },
    { env: { ...env, ...credential, ...NEVER_PROMPT }, stallMs },
    (how) => runGit({ directory: tmpdir(), env: {} }, ['ls-remote', '--symref', '--', url, 'HEAD'], how),
  );
  if (code !== 0) {
    throw new Problem(
      `Git said: ${gitsWords(stderr.replace(/^(Please make sure|and the repository exists).*/gm, ''))}`,
      'Check its url, and that this user can clone it without being asked for a password or about a host key.',
    );
  }
  return /^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(stdout.toString())?.[1] ?? null;
}
