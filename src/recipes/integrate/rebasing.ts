import type { Commit } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { counted, joined } from '../../text/phrases.js';
import { sideFlags } from '../conflict/settle.js';
import type { Outcome, Unchanged } from '../recipe.js';
import { commandsOn, commandsRunElsewhere } from '../shared/commands.js';
import { asRebase } from '../shared/hook-calls.js';
import { handleOtherRefs } from '../shared/left-behind.js';
import { moveBranch } from '../shared/move-branch.js';
import { commitsToReplay, readAhead, replay } from '../shared/replay.js';
import type { ReplayStep } from '../shared/step.js';
import { keepingMerges, mergeSetting } from './rebase-merges.js';
import { confirmUnrelated, isEmptyCommit, isMerge, type Source } from './source.js';

export interface Rebase {
  branch: BranchWithCommits;
  onto: Source;
  /** Only the commits after this one go along, as with `--onto`. */
  after?: ObjectId;
  /** A pull that names no strategy keeps merges if pull.rebase says so. */
  usesPullConfig?: boolean;
  /** The commands that do it, given the options that settle conflicts. */
  commands(options: string[]): string[];
}

/** For rebase and pull. */
export async function rebaseOnto(
  context: Context,
  { branch, onto, after, usesPullConfig = false, commands }: Rebase,
): Promise<Outcome | Unchanged> {
  if (!after) await confirmUnrelated(context, branch, onto);
  const upstream = after ?? onto.tip;
  const start = { branch, upstream: after ?? onto.revision, onto: onto.tip };
  const [applied, commits] = await Promise.all([
    alreadyApplied(context.repository, upstream, branch.tip),
    commitsToReplay(context, [branch.tip], [upstream]).then((found) =>
      readAhead(context, found, onto.tip).then(() => found),
    ),
  ]);
  const merges = commits.some(isMerge) ? mergeSetting(context, branch, usesPullConfig) : undefined;
  const leftOut = await commitsLeftOut(context, commits, applied, merges !== undefined);
  const shape =
    merges && (await keepingMerges(context, { tip: branch.tip, upstream, onto: onto.tip }, commits, merges));
  const { tip, rewritten, emptied } = await replay(context, {
    steps: commits.map(
      (commit): ReplayStep => ({
        commit,
        action: leftOut.has(commit) || shape?.needless.has(commit) ? 'drop' : 'pick',
      }),
    ),
    onto: shape?.bases ?? onto.tip,
    names: { ours: onto.name, theirs: branch.name },
    pause: { operation: 'rebase', branch, start },
  });
  if (tip === branch.tip) return { alreadySo: `${branch.name} is already up to date: it is based on ${onto.name}` };
  await moveBranch(context, branch, tip);
  asRebase(context, start);

  const copied = commits.length - leftOut.size - (shape?.needless.size ?? 0) - emptied.length;
  const isForward = commits.length === 0 && !after;
  for (const base of shape?.bases.keys() ?? []) rewritten.delete(base);
  const picked = new Set(commits.flatMap((commit) => (leftOut.has(commit) ? [] : commit.id)));
  const labels = await handleOtherRefs(context, branch, rewritten, picked);
  const keepMerges = merges ? [`--rebase-merges${merges.movesCousins ? '=rebase-cousins' : ''}`] : [];
  return {
    summary: isForward
      ? `fast-forward ${branch.name} to ${onto.name}, as it has no commits of its own to rebase`
      : `rebase ${branch.name} onto ${onto.name}, ${copied > 0 ? `replaying ${counted(copied, 'commit')}` : 'with no commit left to replay'}`,
    // `git rebase` redoes merges and loses how they were resolved, so exact commands are better where they can run.
    commands:
      merges && !commandsRunElsewhere(context.draft)
        ? undefined
        : await commandsOn(context, branch, commands([...keepMerges, ...sideFlags(context)])),
    focus: [onto.tip],
    ...labels,
  };
}

/** As in git: merges, and commits whose patch is there already. All empty commits have the same patch, so they stay. */
async function commitsLeftOut(
  { draft, report }: Context,
  commits: readonly Commit[],
  applied: ReadonlySet<ObjectId>,
  keepsMerges: boolean,
): Promise<Set<Commit>> {
  const merges = keepsMerges ? [] : commits.filter(isMerge);
  const repeats: Commit[] = [];
  for (const commit of commits)
    if (applied.has(commit.id) && !(await isEmptyCommit(draft, commit))) repeats.push(commit);
  if (repeats.length > 0) report.note(`Skipped, as already applied: ${joined(repeats.map(describeCommit), 3)}`);
  if (merges.length > 0)
    report.note(
      `As in git, the history is flattened into one line. That leaves out ${counted(merges.length, 'merge commit')}, and any edit made only there.`,
    );
  return new Set([...merges, ...repeats]);
}
