import { Refusal } from '../text/problem.js';
import { type CommitFields, identityVariables } from './commits.js';
import { type ObjectId, tagRef } from './names.js';
import { gitsWords, type RunOptions } from './process.js';
import type { Repository } from './repository.js';
import { WITHOUT_HOOKS } from './run-options.js';
import { withScratchRepository } from './scratch.js';
import type { TagFields } from './tags.js';

// There may be a passphrase to type, or a key to touch.
const SIGNING_TIMEOUT_MS = 30 * 60_000;

export async function writeSignedCommit(repository: Repository, commit: CommitFields): Promise<ObjectId> {
  const args = [
    '-c',
    `i18n.commitEncoding=${commit.encoding ?? 'UTF-8'}`,
    'commit-tree',
    '-S',
    ...commit.parents.flatMap((parent) => ['-p', parent]),
    commit.tree,
  ];
  const env = { ...identityVariables('AUTHOR', commit.author), ...identityVariables('COMMITTER', commit.committer) };
  return (await signing(repository, 'commit', args, { input: commit.message, env })) as ObjectId;
}

/** Git signs a tag only as it makes its ref, so that is done in a repository of its own. */
export function writeSignedTag(
  repository: Repository,
  { name, commit, tagger, message }: TagFields,
): Promise<ObjectId> {
  return withScratchRepository(repository, ['gpg.', 'user.'], async (scratch) => {
    const env = { ...scratch, ...identityVariables('COMMITTER', tagger) };
    const tag = [...WITHOUT_HOOKS, 'tag', '--sign', '--cleanup=verbatim', '--file=-', '--', name, commit];
    await signing(repository, 'tag', tag, { input: message, env });
    return (await repository.text(['rev-parse', '--verify', tagRef(name)], { env })) as ObjectId;
  });
}

async function signing(repository: Repository, what: string, args: string[], options: RunOptions): Promise<string> {
  const { code, stdout, stderr } = await repository.run(args, {
    ...options,
    accept: 'any',
    timeoutMs: SIGNING_TIMEOUT_MS,
  });
  // Git before 2.41 can fail to sign with SSH, say so, and still exit with 0.
  if (code === 0 && !/^error: /m.test(stderr)) return stdout.toString().trim();
  throw new Refusal(
    `Git could not sign the ${what}, so I changed nothing: ${gitsWords(stderr)}`,
    'Check your signing key, then approve again.',
  );
}
