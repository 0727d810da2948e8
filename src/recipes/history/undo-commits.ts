import { type Commit, changesBetween, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortName } from '../../git/names.js';
import type { Intent } from '../../language/intent.js';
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
import { type Offer, Question } from '../../resolvers/questions.js';
import {
  areAtTip,
  describeCommits,
  NO_SELECTION,
  requireOnBranch,
  requireWithinLimit,
  selectCommits,
} from '../../resolvers/selection.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { commitsIn } from '../../translation/selections.js';
import { moveCommits } from '../integrate/move-commits.js';
import type { Outcome, Recipe } from '../recipe.js';
import { returnAfterReset } from '../recovery/return-after-reset.js';
import { withoutTracking } from '../remote/branch-settings.js';
import { hasStagedChanges, moveCommands, revisionOf } from '../shared/commands.js';
import { discardEverything } from '../shared/discard.js';
import { moveBranch, pointBranch } from '../shared/move-branch.js';
import { requireParentsKnown } from '../shared/replay.js';

type Fate = NonNullable<Intent['changes']>;

/** Where the line goes back to. */
interface Retreat {
  to: ObjectId | null;
  /** `to`, as a command names it. */
  revision: string;
  /** Newest first. */
  commits: Commit[];
  /** "take the last 2 commits off main" */
  words: string;
  /** `to` is on the line's own history, so the difference is exactly the commits' changes. */
  isBehind: boolean;
}

const FATE_LABELS: Record<Fate, string> = {
  staged: 'Keep the changes staged instead',
  unstaged: 'Keep the changes unstaged instead',
  branch: 'Keep the commits on a new branch instead',
  discard: 'Throw the changes away instead',
};

export const undoCommits: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    if (intent.target && !intent.newName) return moveCommits.plan(context);
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const retreat = intent.at ? await retreatToPoint(context, line, intent.at) : await retreatByCommits(context, line);
    if (!retreat.to && !line.checkedOut)
      throw new Refusal(
        `That would take every commit off ${line.name}`,
        'Ask for fewer commits, or delete the branch.',
      );

    const asked = intent.newName ? 'branch' : (intent.changes ?? (retreat.isBehind ? 'staged' : 'discard'));
    const fate = line.checkedOut || asked === 'branch' ? asked : 'discard';
    if (fate !== asked)
      context.report.note(
        `${draft.hosted ? 'There are no files here' : `${line.name} is not checked out, so there are no files`} to keep the changes in. I keep the commits pinned instead.`,
      );
    const outcome = await FATES[fate](context, line, retreat);
    const others = (Object.keys(FATE_LABELS) as Fate[]).filter(
      (other) => other !== fate && (line.checkedOut || other === 'branch'),
    );
    const offers =
      intent.changes && fate === asked
        ? []
        : others.map((changes): Offer => ({ label: FATE_LABELS[changes], instead: [{ ...intent, changes }] }));
    // An unborn branch has no porcelain command.
    return { ...outcome, offers, commands: retreat.to ? outcome.commands : undefined };
  },
};

const FATES: Record<Fate, (context: Context, line: BranchWithCommits, retreat: Retreat) => Promise<Outcome>> = {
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

  async discard(context, line, { to, revision, words, isBehind }) {
    const copy = context.draft.workingCopy;
    const isHard = copy && line.checkedOut && context.intent.force;
    if (isHard) await discardEverything(context, copy);
    else if (to && !isBehind) return { summary: words, commands: (await returnAfterReset(context, line, to)).commands };
    await moveBranch(context, line, to);
    const summary = line.checkedOut && isBehind ? `${words} and throw the changes away` : words;
    return {
      summary,
      commands: isHard ? [git('reset', '--hard', revision)] : await moveCommands(context, line, revision),
    };
  },

  async branch(context, line, { to, revision, words, commits }) {
    const { draft, intent } = context;
    const kept = intent.newName
      ? freeRef(context, branchRef(intent.newName))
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

async function retreatByCommits(context: Context, line: BranchWithCommits): Promise<Retreat> {
  const commits = await selectCommits(context, line, commitsIn(context.intent));
  await requireOnBranch(context, line, commits);
  const oldest = commits.at(-1) as Commit;
  requireParentsKnown(context, oldest);
  if (!areAtTip(line, commits)) throw notAtTip(context, line, commits);
  const revision = `${line.checkedOut ? 'HEAD' : revisionOf(context.draft, line)}~${commits.length}`;
  return {
    to: oldest.parents[0] ?? null,
    revision,
    commits,
    words: `take ${describeCommits(line, commits)} off ${line.name}`,
    isBehind: true,
  };
}

async function retreatToPoint(
  context: Context,
  line: BranchWithCommits,
  at: NonNullable<Intent['at']>,
): Promise<Retreat> {
  const { repository } = context;
  const point = await findCommit(context, line, at);
  if (point.id === line.tip && !context.intent.force)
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
    ? `take ${counted(commits.length, 'commit')} off ${line.name}, back to ${describeCommit(point)},`
    : `move ${line.name} to ${describeCommit(point)}`;
  return {
    to: point.id,
    revision: abbreviated(point.id),
    commits,
    words: line.checkedOut ? words : words.replace(/,$/, ''),
    isBehind,
  };
}

function notAtTip({ intent }: Context, line: BranchWithCommits, commits: readonly Commit[]): Question {
  const chosen = { commits: commits.map(({ id }) => byId(id)), branch: intent.branch };
  const [them, what] = [commits.length === 1 ? 'it' : 'them', describeCommits(line, commits)];
  const keeping = intent.changes === 'branch' || intent.newName;
  return new Question(`Newer commits on ${line.name} come after ${what}\nWhat should happen to those?`, [
    keeping
      ? {
          label: `Leave them, and move only ${what} to a new branch`,
          instead: [{ name: 'move_commits', ...chosen, newName: intent.newName }],
        }
      : { label: `Leave them, and add a commit that reverts ${what}`, instead: [{ name: 'revert', ...chosen }] },
    { label: `Leave them, and drop ${what} from the history`, instead: [{ name: 'drop_commit', ...chosen }] },
    {
      label: `Undo ${them} and everything after ${them}`,
      instead: [{ ...intent, ...NO_SELECTION, range: { from: byId((commits.at(-1) as Commit).id), inclusive: true } }],
    },
  ]);
}
