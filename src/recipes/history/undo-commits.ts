import { type Commit, changesBetween, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortName } from '../../git/names.js';
import { LIMITS } from '../../limits.js';
import {
  type BranchWithCommits,
  branchToChange,
  freeRef,
  inventBranch,
  requireCommits,
} from '../../resolvers/branches.js';
import { byId, describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { areAtTip, describeCommits, requireWithinLimit } from '../../resolvers/selection.js';
import type { Point } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import type { Handler, Outcome } from '../recipe.js';
import { returnAfterReset } from '../recovery/return-after-reset.js';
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
  const line = requireCommits(await branchToChange(context, args.branch));
  const reset = args.at
    ? await resetToPoint(context, line, args.at, args.force)
    : await resetByCommits(context, line, args);
  if (!reset.to && !line.checkedOut)
    throw new Refusal(`That would take every commit off ${line.name}`, 'Ask for fewer commits, or delete the branch.');

  const asked = given ?? (reset.isBehind ? 'staged' : 'discard');
  const possible: Changes[] = line.checkedOut ? ['staged', 'unstaged', 'branch', 'discard'] : ['branch'];
  const changes = possible.includes(asked) ? asked : 'discard';
  if (changes !== asked)
    context.report.note(
      `${copy ? `${line.name} is not checked out, so there are no files` : 'There are no files here'} to keep the changes in. I keep the commits pinned instead.`,
    );
  const outcome = await RESETS[changes](context, line, reset, args);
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
  (context: Context, line: BranchWithCommits, reset: Reset, args: Args<'undo_commits'>) => Promise<Outcome>
> = {
  async staged(context, line, { to, revision, words }) {
    pointBranch(context, line, to);
    return { summary: `${words} and keep the changes staged`, commands: [git('reset', '--soft', revision)] };
  },

  async unstaged(context, line, { to, revision, words }) {
    const changes = await changesBetween(context.repository, line.tip, to);
    await context.draft.workingCopy?.stage(new Map(changes.map((change) => [change.path, change.to])));
    pointBranch(context, line, to);
    const sparingStaged = [
      git('reset', '--soft', revision),
      ...(changes.length > 0 ? [git('reset', '-q', ...pathspecs(changes.map(({ path }) => path)))] : []),
    ];
    return {
      summary: `${words} and keep the changes in your files, unstaged`,
      commands: (await hasStagedChanges(context)) ? sparingStaged : [git('reset', revision)],
    };
  },

  async discard(context, line, { to, revision, words, isBehind }, { force }) {
    const copy = context.draft.workingCopy;
    const isHard = copy && line.checkedOut && force;
    if (isHard) await discardEverything(context, copy);
    else if (to && !isBehind) return { summary: words, commands: (await returnAfterReset(context, line, to)).commands };
    await moveBranch(context, line, to);
    const summary = line.checkedOut && isBehind ? `${words} and throw the changes away` : words;
    return {
      summary,
      commands: isHard ? [git('reset', '--hard', revision)] : await moveCommands(context, line, revision),
    };
  },

  async branch(context, line, { to, revision, words, commits }, { newName }) {
    const { draft } = context;
    const kept = newName
      ? freeRef(context, branchRef(newName))
      : inventBranch(draft, 'kept', commits.at(-1)?.subject ?? '');
    draft.setRef(kept, line.tip);
    await moveBranch(context, line, to);
    return {
      summary: `${words} and keep ${commits.length === 1 ? 'it' : 'them'} on a new branch, ${shortName(kept)}`,
      commands: [
        git(
          'branch',
          ...withoutTracking(draft),
          shortName(kept),
          ...(line.checkedOut ? [] : [revisionOf(context.draft, line)]),
        ),
        ...(await moveCommands(context, line, revision)),
      ],
    };
  },
};

async function resetByCommits(context: Context, line: BranchWithCommits, args: Args<'undo_commits'>): Promise<Reset> {
  const commits = await commitsToEdit(context, line, args.commits);
  const oldest = commits.at(-1) as Commit;
  if (!areAtTip(line, commits)) throw notAtTip(line, commits, args);
  const revision = `${line.checkedOut ? 'HEAD' : revisionOf(context.draft, line)}~${commits.length}`;
  return {
    to: oldest.parents[0] ?? null,
    revision,
    commits,
    words: `take ${describeCommits(line, commits)} off ${line.name}`,
    isBehind: true,
  };
}

async function resetToPoint(
  context: Context,
  line: BranchWithCommits,
  at: Point,
  force: boolean | undefined,
): Promise<Reset> {
  const { repository } = context;
  const point = await findCommit(context, line, at);
  if (point.id === line.tip && !force)
    throw new Refusal(
      `${line.name} is already at ${describeCommit(point)}`,
      'Say "what happened?" to see earlier places to go back to.',
    );
  const commits = await readCommits(
    repository,
    await listCommits(repository, { from: [line.tip], not: [point.id], limit: LIMITS.commitsInRewrite + 1 }),
  );
  requireWithinLimit(commits.length);
  const isBehind = await isAncestor(repository, point.id, line.tip);
  const words = isBehind
    ? `take ${counted(commits.length, 'commit')} off ${line.name}, back to ${describeCommit(point)}${line.checkedOut ? ',' : ''}`
    : `move ${line.name} to ${describeCommit(point)}`;
  return { to: point.id, revision: abbreviated(point.id), commits, words, isBehind };
}

function notAtTip(
  line: BranchWithCommits,
  commits: readonly Commit[],
  { branch, changes, newName }: Args<'undo_commits'>,
): Question {
  const chosen = { commits: { named: commits.map(({ id }) => byId(id)) }, branch };
  const [them, what] = [commits.length === 1 ? 'it' : 'them', describeCommits(line, commits)];
  const keeping = changes === 'branch' || newName;
  return new Question(`Newer commits on ${line.name} come after ${what}\nWhat should happen to those?`, [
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
      with: { commits: { range: { from: byId((commits.at(-1) as Commit).id), inclusive: true } } },
    },
  ]);
}
