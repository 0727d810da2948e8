import { readCommit } from '../../git/commits.js';
import type { Conflict } from '../../git/merge.js';
import { isTag, type ObjectId, type RefName, type RepoPath, shortId, shortName } from '../../git/names.js';
import { type Branch, headBranch } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { shortened } from '../../text/phrases.js';
import { type InProgress, inProgress } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { GitFiles } from './git-files.js';
import type { Side } from './settle.js';

/** A merge, rebase, cherry-pick, revert or `git am` that is waiting, whether plain git or Mulligan began it. */
export interface PausedOperation {
  operation: InProgress;
  record: GitFiles;
  /** The branch that it changes, as it was when the operation began. */
  branch: Branch;
  /** The commits being merged, or the one being replayed. */
  incoming: ObjectId[];
  names: Record<Side, string>;
  /** The stash commit that git made when the operation began. */
  autostash: ObjectId | undefined;
}

export async function readPaused(context: Context, copy: WorkingCopy): Promise<PausedOperation | undefined> {
  const { draft, repository } = context;
  const operation = await inProgress(draft);
  if (!operation) return undefined;
  const record = new GitFiles(context, copy);
  if (operation === 'am') return readPausedAm(context, record);
  const ofRebase = async (name: string): Promise<string | undefined> =>
    (await record.read(`rebase-merge/${name}`)) ?? record.read(`rebase-apply/${name}`);
  const marker = { merge: 'MERGE_HEAD', rebase: 'REBASE_HEAD', cherry_pick: 'CHERRY_PICK_HEAD', revert: 'REVERT_HEAD' }[
    operation
  ];
  const incoming = ((await record.read(marker))?.split('\n') ?? []) as ObjectId[];
  const autostash = ((await ofRebase('autostash')) ?? (await record.read('MERGE_AUTOSTASH'))) as ObjectId | undefined;
  const nameOf = async (id: string | undefined, but?: RefName | null): Promise<string> => {
    const ref = [...draft.refs].find(([ref, tip]) => tip === id && ref !== but && !isTag(ref))?.[0];
    return ref ? shortName(ref) : id ? describeCommit(await readCommit(repository, id as ObjectId)) : 'the other side';
  };

  const here = headBranch(draft);
  if (operation !== 'rebase') {
    const start = (await record.read('sequencer/head')) as ObjectId | undefined;
    const theirs = operation === 'revert' ? 'the revert' : await nameOf(incoming[0], here.ref);
    return {
      operation,
      record,
      branch: { ...here, tip: start ?? here.tip },
      incoming,
      names: { ours: here.name, theirs },
      autostash,
    };
  }
  const headName = await ofRebase('head-name');
  const ref = headName?.startsWith('refs/') ? (headName as RefName) : null;
  const tip = ((await ofRebase('orig-head')) as ObjectId | undefined) ?? here.tip;
  const branch = { ref, name: ref ? shortName(ref) : shortId(tip ?? 'HEAD'), tip, checkedOut: false };
  return {
    operation,
    record,
    branch,
    incoming,
    names: { ours: await nameOf(await ofRebase('onto'), ref), theirs: branch.name },
    autostash,
  };
}

/** `git am` uses rebase-apply/ as some rebases do, but its sides are a cherry-pick's: the branch is ours, the patch theirs. */
async function readPausedAm({ draft }: Context, record: GitFiles): Promise<PausedOperation> {
  const here = headBranch(draft);
  const [subject] = (await record.read('rebase-apply/final-commit'))?.split('\n') ?? [];
  const start = (await record.read('ORIG_HEAD')) as ObjectId | undefined;
  return {
    operation: 'am',
    record,
    branch: { ...here, tip: start ?? here.tip },
    incoming: [],
    names: { ours: here.name, theirs: subject ? `the patch "${shortened(subject, 50)}"` : 'the patch' },
    autostash: undefined,
  };
}

export async function readConflicts(copy: WorkingCopy, paths: Iterable<RepoPath>): Promise<Conflict[]> {
  return [...(await copy.index.read(paths))].map(([path, entries]) => {
    const [base = null, ours = null, theirs = null] = [1, 2, 3].map((wanted) =>
      entries.find(({ stage }) => stage === wanted),
    );
    return { path, base, ours, theirs };
  });
}

/** Clears git's record. An autostash goes on the stash list, where it cannot be lost. */
export async function endPaused(
  { report }: Context,
  copy: WorkingCopy,
  { record, autostash }: PausedOperation,
): Promise<void> {
  await record.replace();
  if (!autostash) return;
  copy.stash.write([['stash', [{ id: autostash, message: 'autostash' }, ...(await copy.stashes())]]]);
  report.note(
    'The uncommitted work that git set aside at the start becomes your newest stash. Say "pop the stash" to get it back.',
  );
}
