import { messageBytes, treeOf } from '../../git/commits.js';
import { aheadBehind } from '../../git/history.js';
import { mergeCommits, mergeTrees } from '../../git/merge.js';
import type { ObjectId } from '../../git/names.js';
import { BY_COMMIT, BY_MERGE, type CommitMaking } from '../../plan/hooks.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { counted } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import { pauseMerge } from '../conflict/pause.js';
import { type MergeAttempt, resolveOrAsk, sideFlags } from '../conflict/settle.js';
import type { Outcome, Unchanged } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { afterMerge } from '../shared/hook-calls.js';
import { signatureFor } from '../shared/identity.js';
import { moveBranch } from '../shared/move-branch.js';
import { noteUncredited, squashMessage } from './merge-message.js';
import type { Strategy } from './merge-settings.js';
import { noteIgnoredMergeSettings, requireSignedTip, strategyFor } from './merge-settings.js';
import { confirmUnrelated, type Source } from './source.js';

export interface Merge {
  branch: BranchWithCommits;
  source: Source;
  strategy: Strategy;
  /** For the merge commit, if one is made. */
  message: string;
  /** For a squash. By default, the messages of the squashed commits. */
  squashedMessage?: string;
  /** The command that does it, given the options for a fast-forward or a merge. */
  command(options: string[], makesCommit: boolean): string;
}

/** For merge and pull: a fast-forward, a merge commit, or one squashed commit. */
export async function mergeInto(context: Context, merge: Merge): Promise<Outcome | Unchanged> {
  const { branch, source } = merge;
  const { ahead, behind } = await aheadBehind(context.repository, branch.tip, source.tip);
  if (behind === 0) return { alreadySo: `${branch.name} is already up to date: it has every commit of ${source.name}` };
  await requireSignedTip(context, source);
  const strategy = merge.strategy ?? strategyFor(context, branch);
  if (strategy === 'squash') return squashInto(context, merge, behind);
  if (ahead === 0 && strategy !== 'no_ff') {
    await moveBranch(context, branch, source.tip);
    afterMerge(context, branch, '0');
    context.report.note(`${branch.name} has no commits of its own, so no merge commit is needed.`);
    return {
      summary: `fast-forward ${branch.name} to ${source.name}, which brings in ${counted(behind, 'commit')}`,
      commands: await commandsOn(context, branch, [merge.command(['--ff-only'], false)]),
      offers: strategy === 'ff_only' ? [] : [{ label: 'Make a merge commit instead', with: { strategy: 'no_ff' } }],
    };
  }
  const cannotForward = `${branch.name} cannot fast-forward, as it has ${counted(ahead, 'commit')} that ${source.name} lacks.`;
  if (strategy === 'ff_only') {
    throw new RefusalWithOffers(cannotForward, 'It takes a merge commit or a rebase.', [
      { label: 'Make a merge commit', with: { strategy: 'merge' } },
      {
        label: `Rebase ${branch.name} onto ${source.name}`,
        instead: [{ name: 'rebase', args: { branch: branch.name, target: source.name } }],
      },
    ]);
  }
  context.report.note(ahead > 0 ? cannotForward : 'A fast-forward would do, but a merge commit is asked for.');
  return commitMerge(context, merge, ahead === 0 || strategyFor(context, branch) ? ['--no-ff'] : []);
}

async function commitMerge(context: Context, merge: Merge, forcing: string[]): Promise<Outcome> {
  const { branch, source, message } = merge;
  const { tree, options } = await mergedTree(context, merge, (clash) =>
    pauseMerge(context, branch, { clash, theirs: source.tip, message: messageBytes(message) }),
  );
  await commit(context, merge, { tree, parents: [branch.tip, source.tip] }, BY_MERGE);
  afterMerge(context, branch, '0');
  const noLog = context.draft.config.flag('merge.log') ? ['--no-log'] : [];
  const differs = noteIgnoredMergeSettings(context, branch);
  return {
    summary: `merge ${source.name} into ${branch.name} with a merge commit`,
    commands: differs
      ? undefined
      : await commandsOn(context, branch, [merge.command([...forcing, ...noLog, ...options], true)]),
  };
}

async function squashInto(context: Context, merge: Merge, count: number): Promise<Outcome | Unchanged> {
  const { branch, source } = merge;
  const message = merge.squashedMessage ?? (await squashMessage(context, branch, source));
  const { tree, options } = await mergedTree(context, merge);
  if (tree === (await treeOf(context.repository, branch.tip)))
    return {
      alreadySo: `Squashing ${source.name} into ${branch.name} would change no file, so there is nothing to commit.`,
    };
  await commit(context, { ...merge, message }, { tree, parents: [branch.tip] }, BY_COMMIT);
  afterMerge(context, branch, '1');
  await noteUncredited(context, branch, source, message);
  context.report.note(`This is no fast-forward and no merge commit, so git will not count ${source.name} as merged.`);
  // Any merge.ff but the default makes git refuse to squash.
  const allowing = strategyFor(context, branch) ? ['--ff'] : [];
  return {
    summary: `squash ${counted(count, 'commit')} of ${source.name} into one new commit on ${branch.name}`,
    commands: await commandsOn(context, branch, [
      merge.command(['--squash', ...allowing, ...options], false),
      git('commit', '-m', message),
    ]),
    focus: [source.tip],
  };
}

/** The merged tree, and the options that make git arrive at the same tree. */
async function mergedTree(
  context: Context,
  { branch, source }: Merge,
  byHand?: MergeAttempt['byHand'],
): Promise<{ tree: ObjectId; options: string[] }> {
  const { repository } = context;
  const isUnrelated = await confirmUnrelated(context, branch, source);
  const result = isUnrelated
    ? await mergeTrees(repository, {
        base: repository.objects.emptyTree,
        ours: await treeOf(repository, branch.tip),
        theirs: await treeOf(repository, source.tip),
      })
    : await mergeCommits(repository, branch.tip, source.tip);
  const tree = await resolveOrAsk(context, {
    what: `Merging ${source.name} into ${branch.name}`,
    names: { ours: branch.name, theirs: source.name },
    result,
    byHand,
  });
  return { tree, options: [...(isUnrelated ? ['--allow-unrelated-histories'] : []), ...sideFlags(context)] };
}

async function commit(
  context: Context,
  { branch, message }: Merge,
  content: { tree: ObjectId; parents: ObjectId[] },
  making: CommitMaking,
): Promise<void> {
  const fields = {
    ...content,
    author: await signatureFor(context, 'author'),
    committer: await signatureFor(context, 'committer'),
    message: messageBytes(message),
  };
  await moveBranch(context, branch, context.draft.makeCommit(fields, making));
}
