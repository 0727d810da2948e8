import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeBytes, encodeBytes, newlineTerminated } from '../../git/bytes.js';
import { type CommitFields, identityVariables, readCommit } from '../../git/commits.js';
import { Config } from '../../git/config.js';
import { type HookResult, runHook } from '../../git/hooks.js';
import { cleanedMessage } from '../../git/message-cleanup.js';
import type { ObjectId } from '../../git/names.js';
import type { Environment } from '../../git/process.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { withScratchIndex } from '../../git/scratch.js';
import { withStandInHead } from '../../git/stand-in-head.js';
import type { CommitHook, CommitMaking } from '../../plan/hooks.js';
import type { Plan } from '../../plan/plan.js';
import { headCommitIn } from '../../plan/state.js';
import { Refusal } from '../../text/problem.js';

/** The HEAD that a commit's hooks should see. `real`: the checkout's own. Null: an unborn branch. */
export type HeadForHooks = 'real' | Head | null;

/** Passes a commit that is yet to be made through hooks that may refuse it. Returns the message as they leave it. */
export function checkCommit(
  repository: Repository,
  commit: CommitFields,
  {
    hooks,
    messageSource = 'message' as const,
  }: { hooks: readonly CommitHook[]; messageSource?: CommitMaking['messageSource'] | 'message' },
  head: HeadForHooks,
): Promise<Buffer> {
  return withCommitInView(repository, commit, head, async (env, gitDir) => {
    const merged = messageSource === 'merge' && head !== 'real' ? commit.parents.slice(1) : [];
    if (merged.length > 0) await writeFile(path.join(gitDir, 'MERGE_HEAD'), newlineTerminated(merged));
    const file =
      merged.length > 0 ? path.join(gitDir, 'MERGE_MSG') : path.join(repository.location.gitDir, 'COMMIT_EDITMSG');
    await writeFile(file, commit.message);
    const relative = path.relative(repository.location.root, file);
    const named = relative.startsWith('..') ? file : relative;
    const args: Partial<Record<CommitHook, string[]>> = {
      'prepare-commit-msg': [named, messageSource, ...(messageSource === 'commit' ? ['HEAD'] : [])],
      'commit-msg': [named],
    };
    for (const hook of hooks) requirePassed(hook, 'commit', await runHook(repository, hook, { args: args[hook], env }));
    if ((await repository.text(['write-tree'], { env })) !== commit.tree) {
      throw new Refusal(
        'A hook changed what was to be committed, so it is no longer what you approved, and I committed nothing.',
        'Look at its edits, stage them, then ask again.',
      );
    }
    const message = await readFile(file);
    return message.equals(commit.message) ? message : cleaned(repository, message, commit.message);
  });
}

/** Runs `work` with an index that holds exactly the commit, and with its author in the environment. */
export function withCommitInView<T>(
  repository: Repository,
  { tree, author }: CommitFields,
  head: HeadForHooks,
  work: (env: Environment, gitDir: string) => Promise<T>,
): Promise<T> {
  const withIndex = (standIn: Environment, gitDir: string): Promise<T> =>
    withScratchIndex(async (index) => {
      const env = { ...standIn, ...index, ...identityVariables('AUTHOR', author), GIT_EDITOR: ':' };
      await repository.run(['read-tree', tree], { env });
      return work(env, gitDir);
    });
  return head === 'real' ? withIndex({}, repository.location.gitDir) : withStandInHead(repository, head, withIndex);
}

export function requirePassed(hook: string, what: string, { passed, words }: HookResult): void {
  if (passed) return;
  throw new Refusal(
    `Your ${hook} hook stopped the ${what}, so I changed nothing.\n${words}`.trim(),
    'Fix what it reports, then ask again.',
  );
}

async function cleaned(repository: Repository, edited: Buffer, given: Buffer): Promise<Buffer> {
  const options = { edited: false, dictated: decodeBytes(given) };
  const message = await cleanedMessage(await Config.read(repository), decodeBytes(edited), options);
  if (message.trim()) return encodeBytes(message);
  throw new Refusal('A hook left the message empty, so I changed nothing.', 'Fix the hook, then ask again.');
}

/** The new commits that git would make with the checkout's own branch as HEAD, and not in a rebase or after a switch. */
export async function madeOnOwnBranch(repository: Repository, plan: Plan): Promise<Set<ObjectId>> {
  const isRebase = plan.hookCalls.some(
    ({ name, args }) => name === 'pre-rebase' || (name === 'post-rewrite' && args[0] === 'rebase'),
  );
  const [before, after] = [plan.before.head.get('HEAD'), plan.after.head.get('HEAD')];
  const staysPut = before === after || ![before, after].some((head) => head && isOnBranch(head));
  const made = new Set(plan.newCommits.map(({ id }) => id));
  const own = new Set<ObjectId>();
  for (let id = headCommitIn(plan.after); staysPut && !isRebase && id && made.has(id); ) {
    own.add(id);
    id = (await readCommit(repository, id)).parents[0];
  }
  return own;
}
