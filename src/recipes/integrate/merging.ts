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
import { type Clash, settleConflicts, sideFlags } from '../conflict/settle.js';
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
  line: BranchWithCommits;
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
  const { line, source } = merge;
  const { ahead, behind } = await aheadBehind(context.repository, line.tip, source.tip);
  if (behind === 0) return { alreadySo: `${line.name} is already up to date: it has every commit of ${source.name}` };
  await requireSignedTip(context, source);
  const strategy = merge.strategy ?? strategyFor(context, line);
  if (strategy === 'squash') return squashInto(context, merge, behind);
  if (ahead === 0 && strategy !== 'no_ff') {
    await moveBranch(context, line, source.tip);
    afterMerge(context, line, '0');
    context.report.note(`${line.name} has no commits of its own, so no merge commit is needed.`);
    return {
      summary: `fast-forward ${line.name} to ${source.name}, which brings in ${counted(behind, 'commit')}`,
      commands: await commandsOn(context, line, [merge.command(['--ff-only'], false)]),
      offers: strategy === 'ff_only' ? [] : [{ label: 'Make a merge commit instead', with: { strategy: 'no_ff' } }],
    };
  }
  const cannotForward = `${line.name} cannot fast-forward, as it has ${counted(ahead, 'commit')} that ${source.name} lacks.`;
  if (strategy === 'ff_only') {
    throw new RefusalWithOffers(cannotForward, 'It takes a merge commit or a rebase.', [
      { label: 'Make a merge commit', with: { strategy: 'merge' } },
      {
        label: `Rebase ${line.name} onto ${source.name}`,
        instead: [{ name: 'rebase', args: { branch: line.name, target: source.name } }],
      },
    ]);
  }
  context.report.note(ahead > 0 ? cannotForward : 'A fast-forward would do, but a merge commit is asked for.');
  return commitMerge(context, merge, ahead === 0 || strategyFor(context, line) ? ['--no-ff'] : []);
}

async function commitMerge(context: Context, merge: Merge, forcing: string[]): Promise<Outcome> {
  const { line, source, message } = merge;
  const { tree, options } = await mergedTree(context, merge, (clash) =>
    pauseMerge(context, line, { clash, theirs: source.tip, message: messageBytes(message) }),
  );
  await commit(context, merge, { tree, parents: [line.tip, source.tip] }, BY_MERGE);
  afterMerge(context, line, '0');
  const noLog = context.draft.config.flag('merge.log') ? ['--no-log'] : [];
  const differs = noteIgnoredMergeSettings(context, line);
  return {
    summary: `merge ${source.name} into ${line.name} with a merge commit`,
    commands: differs
      ? undefined
      : await commandsOn(context, line, [merge.command([...forcing, ...noLog, ...options], true)]),
  };
}

async function squashInto(context: Context, merge: Merge, count: number): Promise<Outcome | Unchanged> {
  const { line, source } = merge;
  const message = merge.squashedMessage ?? (await squashMessage(context, line, source));
  const { tree, options } = await mergedTree(context, merge);
  if (tree === (await treeOf(context.repository, line.tip)))
    return {
      alreadySo: `Squashing ${source.name} into ${line.name} would change no file, so there is nothing to commit.`,
    };
  await commit(context, { ...merge, message }, { tree, parents: [line.tip] }, BY_COMMIT);
  afterMerge(context, line, '1');
  await noteUncredited(context, line, source, message);
  context.report.note(`This is no fast-forward and no merge commit, so git will not count ${source.name} as merged.`);
  // Any merge.ff but the default makes git refuse to squash.
  const allowing = strategyFor(context, line) ? ['--ff'] : [];
  return {
    summary: `squash ${counted(count, 'commit')} of ${source.name} into one new commit on ${line.name}`,
    commands: await commandsOn(context, line, [
      merge.command(['--squash', ...allowing, ...options], false),
      git('commit', '-m', message),
    ]),
    focus: [source.tip],
  };
}

/** The merged tree, and the options that make git arrive at the same tree. */
async function mergedTree(
  context: Context,
  { line, source }: Merge,
  byHand?: Clash['byHand'],
): Promise<{ tree: ObjectId; options: string[] }> {
  const { repository } = context;
  const isUnrelated = await confirmUnrelated(context, line, source);
  const result = isUnrelated
    ? await mergeTrees(repository, {
        base: repository.objects.emptyTree,
        ours: await treeOf(repository, line.tip),
        theirs: await treeOf(repository, source.tip),
      })
    : await mergeCommits(repository, line.tip, source.tip);
  const tree = await settleConflicts(context, {
    what: `Merging ${source.name} into ${line.name}`,
    names: { ours: line.name, theirs: source.name },
    result,
    byHand,
  });
  return { tree, options: [...(isUnrelated ? ['--allow-unrelated-histories'] : []), ...sideFlags(context)] };
}

async function commit(
  context: Context,
  { line, message }: Merge,
  content: { tree: ObjectId; parents: ObjectId[] },
  making: CommitMaking,
): Promise<void> {
  const fields = {
    ...content,
    author: await signatureFor(context, 'author'),
    committer: await signatureFor(context, 'committer'),
    message: messageBytes(message),
  };
  await moveBranch(context, line, context.draft.makeCommit(fields, making));
}
