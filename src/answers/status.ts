import { readCommit } from '../git/commits.js';
import { type RepoPath, shortName } from '../git/names.js';
import type { Rename } from '../git/renames.js';
import type { ChangeKind } from '../git/status.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { type Block, list, shell, text } from '../reply/blocks.js';
import { type Branch, branchToShow } from '../resolvers/branches.js';
import { describeCommit, findRef } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';
import { ago, capped, counted } from '../text/phrases.js';
import { stagedRenames, statusOf } from '../workspace/view/draft-status.js';
import { inProgress, operationName } from '../workspace/view/in-progress.js';
import type { Answer } from './answer.js';
import { standing } from './standing.js';

const MOST_FILES = 30;

export const status: Answer = async (context) => {
  const { draft } = context;
  const line = await branchToShow(context, context.intent.branch);
  const blocks = [text(await position(context, line))];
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
      { label: `Continue the ${name}`, instead: [{ name: 'continue_operation' }] },
      { label: `Abort the ${name}`, instead: [{ name: 'abort_operation' }] },
    );
  }
  const group = (title: string, rows: string[]): Block[] =>
    rows.length > 0 ? [list(title, capped(rows, MOST_FILES))] : [];
  const groups = [
    ...group('In conflict:', [...work.conflicted]),
    ...group('Staged for the next commit:', changeRows(work.staged, await stagedRenames(draft, copy, work))),
    ...group('Changed, not staged:', changeRows(work.unstaged)),
    ...group('Not tracked by git:', [...work.untracked]),
  ];
  blocks.push(...(groups.length > 0 ? groups : [text('You have no uncommitted changes.')]));
  if (stashes.length > 0) blocks.push(text(`You have ${counted(stashes.length, 'stash', 'stashes')} put aside.`));
  return { blocks, offers };
};

function changeRows(changes: Map<RepoPath, ChangeKind>, renames: readonly Rename[] = []): string[] {
  const oldNames = new Map(renames.map(({ from, to }) => [to, from]));
  const left = new Set(oldNames.values());
  return [...changes]
    .filter(([path]) => !left.has(path))
    .map(([path, kind]) => `${path} (${oldNames.has(path) ? `renamed from ${oldNames.get(path)}` : kind})`);
}

async function position(context: Context, line: Branch): Promise<string> {
  const { draft, repository, intent } = context;
  const opening = line.checkedOut ? `You are on ${line.name}, which` : line.name;
  if (!line.tip) return `${opening} has no commits yet.`;
  const commit = await readCommit(repository, line.tip);
  const last = `${describeCommit(commit)} by ${commit.author.name}, ${ago(commit.committer.time)}`;
  if (!line.ref) return `You are on no branch (a detached HEAD), at ${last}.`;

  const usual = draft.hosted ? draft.remotes.defaultBranch(HOSTED_REMOTE) : draft.upstream(line.ref)?.tracking;
  const named = intent.target && findRef(context, intent.target);
  const compared = named && named !== line.ref ? named : usual;
  const other = compared && compared !== line.ref ? draft.refs.get(compared) : undefined;
  let relation = draft.hosted
    ? 'is the default branch'
    : compared
      ? `tracks a branch that is gone, ${shortName(compared)}`
      : 'tracks no remote branch';
  if (compared && other) relation = `is ${await standing(repository, line.tip, other, shortName(compared))}`;
  return `${opening} ${relation}\nIts last commit is ${last}.`;
}
