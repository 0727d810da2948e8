import { readCommit, readCommits } from '../git/commits.js';
import { listCommits } from '../git/history.js';
import type { ObjectId, RefName } from '../git/names.js';
import { type RepoPath, shortName } from '../git/names.js';
import type { Rename } from '../git/renames.js';
import type { ChangeKind } from '../git/status.js';
import { type Block, list, shell, text } from '../reply/blocks.js';
import { askWhichRef, type Branch, branchToShow } from '../resolvers/branches.js';
import { describeCommit, findRef } from '../resolvers/commits.js';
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
const MOST_COMMITS = 5;

export async function status(context: Context, { branch: branchName, target }: Args<'status'>): Promise<Findings> {
  const { draft, report } = context;
  const branch = await branchToShow(context, branchName);
  const compared = comparisonFor(context, branch, target);
  const blocks = [text(await position(context, branch, compared)), ...(await commitsApart(context, branch, compared))];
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

function comparisonFor(context: Context, branch: Branch, target: string | undefined): RefName | undefined {
  const { draft } = context;
  if (!branch.tip) return undefined;
  const named = target && (findRef(context, target) ?? askWhichRef(context, target, [...draft.refs.keys()], 'branch'));
  return named && named !== branch.ref ? named : (branch.ref && usualComparison(draft, branch.ref)) || undefined;
}

/** "Did I push it?" is answered by which commits each side lacks, and not by their number. */
async function commitsApart(
  { draft, repository }: Context,
  branch: Branch,
  compared: RefName | undefined,
): Promise<Block[]> {
  const other = compared && draft.refs.get(compared);
  if (!other || !branch.tip || other === branch.tip) return [];
  const lacking = async (name: string, from: ObjectId, not: ObjectId): Promise<Block[]> => {
    const ids = await listCommits(repository, { from: [from], not: [not], limit: MOST_COMMITS + 1 });
    const rows = (await readCommits(repository, ids.slice(0, MOST_COMMITS))).map(describeCommit);
    return rows.length > 0 ? [list(`Not on ${name}${ids.length > MOST_COMMITS ? ', the newest' : ''}:`, rows)] : [];
  };
  return [
    ...(await lacking(shortName(compared), branch.tip, other)),
    ...(await lacking(branch.name, other, branch.tip)),
  ];
}

async function position(context: Context, branch: Branch, compared: RefName | undefined): Promise<string> {
  const { draft, repository } = context;
  const opening = branch.checkedOut ? `You are on ${branch.name}, which` : branch.name;
  if (!branch.tip) return `${opening} has no commits yet.`;
  const commit = await readCommit(repository, branch.tip);
  const last = `${describeAuthored(context, commit)}, ${ago(commit.committer.time)}`;

  const other = compared && compared !== branch.ref && draft.refs.get(compared);
  const distance =
    compared && other && `is ${await describeAheadBehind(repository, branch.tip, other, shortName(compared))}`;
  if (!branch.ref) return `You are on no branch (a detached HEAD), at ${last}.${distance ? `\nIt ${distance}` : ''}`;

  const noUpstream = compared ? `tracks a branch that is gone, ${shortName(compared)}` : 'tracks no remote branch';
  const relation = distance || (draft.workingCopy ? noUpstream : 'is the default branch');
  return `${opening} ${relation}\nIts last commit is ${last}.`;
}
