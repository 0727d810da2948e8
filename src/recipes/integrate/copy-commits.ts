import { type Commit, treeOf } from '../../git/commits.js';
import { isAncestor } from '../../git/history.js';
import { mergeTrees } from '../../git/merge.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { joined } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import { sideFlags } from '../conflict/settle.js';
import { type Replay, replay } from '../shared/replay.js';
import { isEmptyCommit, isMerge } from './source.js';

export interface Copies {
  tip: ObjectId;
  /** The originals of those that were needed, oldest first. */
  copied: Commit[];
  /** To run on the target. */
  commands: string[];
}

/** Copies commits, given newest first, onto the tip of `target`. The caller moves the branch. */
export async function copyCommits(
  context: Context,
  commits: readonly Commit[],
  target: BranchWithCommits,
  { from, pause }: { from: string; pause?: Replay['pause'] },
): Promise<Copies> {
  const wanted: Commit[] = [];
  const present: Commit[] = [];
  for (const commit of commits.toReversed())
    ((await isAppliedAndEdited(context, commit, target.tip)) ? present : wanted).push(commit);
  if (present.length > 0)
    context.report.note(`Skipped, as already on ${target.name}: ${joined(present.map(describeCommit), 3)}`);
  const { tip, emptied } = await replay(context, {
    steps: wanted.map((commit) => ({ commit })),
    onto: target.tip,
    names: { ours: target.name, theirs: from },
    pause,
  });

  const copied = wanted.filter((commit) => !emptied.includes(commit));
  const anyMerge = copied.some(isMerge);
  if (anyMerge) context.report.note('A merge is copied as one ordinary commit, holding all that it brought in.');
  const anyEmpty = (await Promise.all(copied.map((commit) => isEmptyCommit(context.draft, commit)))).includes(true);
  const options = [...(anyMerge ? ['-m', '1'] : []), ...(anyEmpty ? ['--allow-empty'] : []), ...sideFlags(context)];
  const ids = copied.map(({ id }) => abbreviated(id));
  return { tip: tip ?? target.tip, copied, commands: ids.length > 0 ? [git('cherry-pick', ...options, ...ids)] : [] };
}

/**
 * The target has the commit, and has changed those lines again, so a copy would only conflict with its own past.
 * One that was reverted there applies cleanly, and is copied again.
 */
async function isAppliedAndEdited({ repository }: Context, commit: Commit, tip: ObjectId): Promise<boolean> {
  const [base, ours] = await Promise.all([treeOf(repository, commit.parents[0]), treeOf(repository, tip)]);
  if ((await mergeTrees(repository, { base, ours, theirs: commit.tree })).clean) return false;
  return (
    (await isAncestor(repository, commit.id, tip)) || (await alreadyApplied(repository, tip, commit.id)).has(commit.id)
  );
}
