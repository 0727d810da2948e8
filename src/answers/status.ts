import { readCommit } from '../git/commits.js';
import { type RepoPath, shortName } from '../git/names.js';
import type { Rename } from '../git/renames.js';
import type { ChangeKind } from '../git/status.js';
import { type Block, list, shell, text } from '../reply/blocks.js';
import { askWhichRef, type Branch, branchToShow } from '../resolvers/branches.js';
import { findRef } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';
import type { Args } from '../specs/specs.js';
import { ago, capped, counted } from '../text/phrases.js';
import { stagedRenames, statusOf } from '../workspace/view/draft-status.js';
import { inProgress, operationName } from '../workspace/view/in-progress.js';
import type { Findings } from './answer.js';
import { describeAuthored, mentionPaths } from './mentions.js';
import { usualComparison } from './remote-copy.js';
import { describeAheadBehind } from './standing.js';

const MOST_FILES = 30;

export async function status(context: Context, { branch: branchName, target }: Args<'status'>): Promise<Findings> {
  const { draft, report } = context;
  const branch = await branchToShow(context, branchName);
  const blocks = [text(await position(context, branch, target))];
  const copy = draft.workingCopy;
  if (!copy)
    return {
      blocks: [
        ...blocks,
        shell('I see only what is pushed. For your uncommitted work, run this in your checkout:', ['git status']),
      ],
    };

  const [work, paused, stashes] = await Promise.all([statusOf(draft, copy), inProgress(draft), copy.stashes()]);
  const offers: Offer[] = [];
  if (paused) {
    const name = operationName(paused);
    blocks.push(
      text(
        `A ${name} is in progress. ${work.conflicted.size > 0 ? 'Settle the files in conflict and continue, or abort it.' : 'Nothing is in conflict, so you can continue or abort it.'}`,
      ),
    );
    offers.push(
      { label: `Continue the ${name}`, instead: [{ name: 'continue_operation', args: {} }] },
      { label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] },
    );
  }
  const renames = await stagedRenames(draft, copy, work);
  for (const paths of [work.conflicted, work.staged.keys(), work.unstaged.keys(), work.untracked])
    mentionPaths(report, [...paths].slice(0, MOST_FILES + renames.length));
  const group = (title: string, rows: string[]): Block[] =>
    rows.length > 0 ? [list(title, capped(rows, MOST_FILES))] : [];
  const groups = [
    ...group('In conflict:', [...work.conflicted]),
    ...group('Staged for the next commit:', changeRows(work.staged, renames)),
    ...group('Changed, not staged:', changeRows(work.unstaged)),
    ...group('Not tracked by git:', [...work.untracked]),
  ];
  blocks.push(...(groups.length > 0 ? groups : [text('You have no uncommitted changes.')]));
  if (stashes.length > 0) blocks.push(text(`You have ${counted(stashes.length, 'stash', 'stashes')} put aside.`));
  return { blocks, offers };
}

function changeRows(changes: Map<RepoPath, ChangeKind>, renames: readonly Rename[] = []): string[] {
  const oldNames = new Map(renames.map(({ from, to }) => [to, from]));
  const renamed = new Set(oldNames.values());
  return [...changes]
    .filter(([path]) => !renamed.has(path))
    .map(([path, kind]) => `${path} (${oldNames.has(path) ? `renamed from ${oldNames.get(path)}` : kind})`);
}

async function position(context: Context, branch: Branch, target: string | undefined): Promise<string> {
  const { draft, repository } = context;
  const opening = branch.checkedOut ? `You are on ${branch.name}, which` : branch.name;
  if (!branch.tip) return `${opening} has no commits yet.`;
  const commit = await readCommit(repository, branch.tip);
  const last = `${describeAuthored(context, commit)}, ${ago(commit.committer.time)}`;

  const named = target && (findRef(context, target) ?? askWhichRef(context, target, [...draft.refs.keys()], 'branch'));
  const compared = named && named !== branch.ref ? named : branch.ref && usualComparison(draft, branch.ref);
  const other = compared && compared !== branch.ref && draft.refs.get(compared);
  const distance =
    compared && other && `is ${await describeAheadBehind(repository, branch.tip, other, shortName(compared))}`;
  if (!branch.ref) return `You are on no branch (a detached HEAD), at ${last}.${distance ? `\nIt ${distance}` : ''}`;

  const noUpstream = compared ? `tracks a branch that is gone, ${shortName(compared)}` : 'tracks no remote branch';
  const relation = distance || (draft.workingCopy ? noUpstream : 'is the default branch');
  return `${opening} ${relation}\nIts last commit is ${last}.`;
}
