import { type Commit, changesBetween, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortName } from '../../git/names.js';
import { LIMITS } from '../../limits.js';
import {
  type BranchWithCommits,
  branchToChange,
  requireCommits,
  requireFreeRef,
  suggestBranchName,
} from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { areAtTip, describeCommits, requireWithinLimit } from '../../resolvers/selection.js';
import type { Point } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import type { Handler, Outcome } from '../recipe.js';
import { undoReset } from '../recovery/return-after-reset.js';
import { withoutTracking } from '../remote/branch-settings.js';
import { hasStagedChanges, moveCommands, revisionOf } from '../shared/commands.js';
import { discardEverything } from '../shared/discard.js';
import { moveBranch, pointBranch } from '../shared/move-branch.js';
import { commitsToEdit } from './targets.js';

type Changes = NonNullable<Args<'undo_commits'>['changes']>;

interface Reset {
  /** The branch's new tip. */
  to: ObjectId | null;
  /** `to`, as a command names it. */
  revision: string;
  /** The commits that leave the branch, newest first. */
  commits: Commit[];
  /** The start of the summary: "take the last 2 commits off main". */
  words: string;
  /** `to` is an ancestor of the tip, so the difference is exactly the commits' changes. */
  isBehind: boolean;
}

const OFFER_LABELS: Record<Changes, string> = {
  staged: 'Keep the changes staged instead',
  unstaged: 'Keep the changes unstaged instead',
  branch: 'Keep the commits on a new branch instead',
  discard: 'Throw the changes away instead',
};

export const undoCommits: Handler<'undo_commits'> = async (context, args, copy) => {
  const given = changesAsked(args);
  if (args.at && args.commits)
    throw new Refusal('That names both commits to take off and a commit to go back to.', 'Give only one of the two.');
  const branch = requireCommits(await branchToChange(context, args.branch));
  const reset = args.at
    ? await resetToPoint(context, branch, args.at, args.force)
    : await resetByCommits(context, branch, args);
  if (!reset.to && !branch.checkedOut)
    throw new Refusal(
      `That would take every commit off ${branch.name}`,
      'Ask for fewer commits, or delete the branch.',
    );

  const asked = given ?? (reset.isBehind ? 'staged' : 'discard');
  const possible: Changes[] = branch.checkedOut ? ['staged', 'unstaged', 'branch', 'discard'] : ['branch'];
  const changes = possible.includes(asked) ? asked : 'discard';
  if (changes !== asked)
    context.report.note(
      `${copy ? `${branch.name} is not checked out, so there are no files` : 'There are no files here'} to keep the changes in. I keep the commits pinned instead.`,
    );
  const outcome = await RESETS[changes](context, branch, reset, args);
  const others = args.changes === changes ? [] : possible.filter((other) => other !== changes);
  const offers = others.map((other) => ({
    label: OFFER_LABELS[other],
    with: { changes: other, newName: undefined, force: undefined },
  }));
  // No everyday command takes a branch back to before its first commit.
  return { ...outcome, offers, commands: reset.to ? outcome.commands : undefined };
};

/** `newName` and `force` each imply what becomes of the changes. */
function changesAsked({ changes, newName, force }: Args<'undo_commits'>): Changes | undefined {
  const implied = [changes, newName ? 'branch' : undefined, force ? 'discard' : undefined] as const;
  const [asked, other] = new Set(implied.filter((wish) => wish !== undefined));
  if (!other) return asked;
  throw new Refusal(
    'That asks for two different things to happen to the changes.',
    'Have them staged, unstaged, thrown away (as by a hard reset), or kept on a new branch.',
  );
}

const RESETS: Record<
  Changes,
  (context: Context, branch: BranchWithCommits, reset: Reset, args: Args<'undo_commits'>) => Promise<Outcome>
> = {
  async staged(context, branch, { to, revision, words }) {
    pointBranch(context, branch, to);
    return { summary: `${words} and keep the changes staged`, commands: [git('reset', '--soft', revision)] };
  },

  async unstaged(context, branch, { to, revision, words }) {
    const changes = await changesBetween(context.repository, branch.tip, to);
    await context.draft.workingCopy?.stage(new Map(changes.map((change) => [change.path, change.to])));
    pointBranch(context, branch, to);
    const sparingStaged = [
      git('reset', '--soft', revision),
      ...(changes.length > 0 ? [git('reset', '-q', ...pathspecs(changes.map(({ path }) => path)))] : []),
    ];
    return {
      summary: `${words} and keep the changes in your files, unstaged`,
      commands: (await hasStagedChanges(context)) ? sparingStaged : [git('reset', revision)],
    };
  },

  async discard(context, branch, { to, revision, words, isBehind }, { force }) {
    const copy = context.draft.workingCopy;
    const isHard = copy && branch.checkedOut && force;
    if (isHard) await discardEverything(context, copy);
    else if (to && !isBehind) return { summary: words, commands: (await undoReset(context, branch, to)).commands };
    await moveBranch(context, branch, to);
    const summary = branch.checkedOut && isBehind ? `${words} and throw the changes away` : words;
    return {
      summary,
      commands: isHard ? [git('reset', '--hard', revision)] : await moveCommands(context, branch, revision),
    };
  },

  async branch(context, branch, { to, revision, words, commits }, { newName }) {
    const { draft } = context;
    const kept = newName
      ? requireFreeRef(context, branchRef(newName))
      : suggestBranchName(draft, 'kept', commits.at(-1)?.subject ?? '');
    draft.setRef(kept, branch.tip);
    await moveBranch(context, branch, to);
    return {
      summary: `${words} and keep ${commits.length === 1 ? 'it' : 'them'} on a new branch, ${shortName(kept)}`,
      commands: [
        git(
          'branch',
          ...withoutTracking(draft),
          shortName(kept),
          ...(branch.checkedOut ? [] : [revisionOf(context.draft, branch)]),
        ),
        ...(await moveCommands(context, branch, revision)),
      ],
    };
  },
};

async function resetByCommits(context: Context, branch: BranchWithCommits, args: Args<'undo_commits'>): Promise<Reset> {
  const commits = await commitsToEdit(context, branch, args.commits);
  const oldest = commits.at(-1) as Commit;
  if (!areAtTip(branch, commits)) throw notAtTip(branch, commits, args);
  const revision = `${branch.checkedOut ? 'HEAD' : revisionOf(context.draft, branch)}~${commits.length}`;
  return {
    to: oldest.parents[0] ?? null,
    revision,
    commits,
    words: `take ${describeCommits(branch, commits)} off ${branch.name}`,
    isBehind: true,
  };
}

async function resetToPoint(
  context: Context,
  branch: BranchWithCommits,
  at: Point,
  force: boolean | undefined,
): Promise<Reset> {
  const { repository } = context;
  const point = await findCommit(context, branch, at);
  if (point.id === branch.tip && !force)
    throw new Refusal(
      `${branch.name} is already at ${describeCommit(point)}`,
      'Say "what happened?" to see earlier places to go back to.',
    );
  const commits = await readCommits(
    repository,
    await listCommits(repository, { from: [branch.tip], not: [point.id], limit: LIMITS.commitsInRewrite + 1 }),
  );
  requireWithinLimit(commits.length);
  const isBehind = await isAncestor(repository, point.id, branch.tip);
  const words = isBehind
    ? `take ${counted(commits.length, 'commit')} off ${branch.name}, back to ${describeCommit(point)}${branch.checkedOut ? ',' : ''}`
    : `move ${branch.name} to ${describeCommit(point)}`;
  return { to: point.id, revision: abbreviated(point.id), commits, words, isBehind };
}

function notAtTip(
  branch: BranchWithCommits,
  commits: readonly Commit[],
  { branch: branchName, changes, newName }: Args<'undo_commits'>,
): Question {
  const chosen = { commits: { named: commits.map(({ id }) => byRevision(id)) }, branch: branchName };
  const [them, what] = [commits.length === 1 ? 'it' : 'them', describeCommits(branch, commits)];
  const keeping = changes === 'branch' || newName;
  return new Question(`Newer commits on ${branch.name} come after ${what}\nWhat should happen to those?`, [
    keeping
      ? {
          label: `Leave them, and move only ${what} to a new branch`,
          instead: [{ name: 'move_commits', args: { ...chosen, newName } }],
        }
      : { label: `Leave them, and add a commit that reverts ${what}`, instead: [{ name: 'revert', args: chosen }] },
    {
      label: `Leave them, and drop ${what} from the history`,
      instead: [{ name: 'drop_commit', args: chosen }],
    },
    {
      label: `Undo ${them} and everything after ${them}`,
      with: { commits: { range: { from: byRevision((commits.at(-1) as Commit).id), inclusive: true } } },
    },
  ]);
}
