import type { Commit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, type RefName, shortName } from '../../git/names.js';
import {
  type BranchWithCommits,
  branchOf,
  branchToChange,
  existingBranch,
  findBranch,
  findTracking,
  requireCommits,
  requireFreeRef,
  suggestBranchName,
} from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { nearNames } from '../../resolvers/near-names.js';
import { decide, type Offer, Question } from '../../resolvers/questions.js';
import { areAtTip, describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import type { Point } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Handler, Outcome } from '../recipe.js';
import { asRebase } from '../shared/hook-calls.js';
import { handleOtherRefs } from '../shared/left-behind.js';
import { moveBranch, switchHead } from '../shared/move-branch.js';
import { commitsToReplay, replay } from '../shared/replay.js';
import type { ReplayStep } from '../shared/step.js';
import { copyCommits } from './copy-commits.js';
import { commandsForMove, type Move } from './move-commands.js';
import { askForBranch } from './source.js';

export const moveCommits: Handler<'move_commits'> = async (context, args, copy) => {
  const { draft } = context;
  const branch = requireCommits(await branchToChange(context, args.branch));
  const commits = await selectCommits(context, branch, args.commits);
  await requireOnBranch(context, branch, commits);
  const oldest = commits.at(-1) as Commit;
  const [base] = oldest.parents;
  if (!base)
    throw new Refusal(
      `That would take ${areAtTip(branch, commits) ? 'every' : 'the very first'} commit off ${branch.name}`,
      'Ask for fewer commits, or rename the branch.',
    );

  const ref = targetRef(context, branch, oldest, args);
  if (ref === branch.ref)
    throw askForBranch(
      context,
      branch,
      'branch',
      `Which branch should I take the commits from, to put them on ${branch.name}?`,
    );
  const isNew = !draft.refs.has(ref);
  const known = branchOf(draft, ref);
  const start = await startPoint(context, branch, args.at);
  if (start && !isNew)
    throw new Refusal(
      `${known.name} exists already, so it cannot start at ${describeCommit(start)}`,
      'Name a new branch, or leave out where it starts.',
    );
  const move: Move = { branch, commits, base, ref, isNew, target: { ...known, tip: known.tip ?? start?.id ?? base } };
  if (start) context.report.note(`${known.name} starts at ${describeCommit(start)}`);
  const added = await addToTarget(context, move);
  await moveBranch(context, move.target, added.tip);
  const switches = Boolean(args.switchTo && copy);
  if (switches) await switchHead(context, ref);
  const { later, labels } = await removeFromBranch(context, move, switches);

  const place = `${isNew ? 'a new branch,' : 'the existing branch'} ${known.name}`;
  const switching: Offer = {
    label: `Also switch to ${isNew ? 'the new branch' : known.name}`,
    with: { switchTo: true },
  };
  return {
    summary: `move ${describeCommits(branch, commits)} from ${branch.name} to ${place}${switches ? ', and switch to it' : ''}`,
    commands: await commandsForMove(context, move, added.commands, later),
    ...labels,
    offers: [...(branch.checkedOut && args.switchTo === undefined ? [switching] : []), ...(labels.offers ?? [])],
  };
};

/** A name that is no branch makes a new one, unless it may be a typo for one that exists. */
function targetRef(
  context: Context,
  branch: BranchWithCommits,
  oldest: Commit,
  { target, newName }: Args<'move_commits'>,
): RefName {
  const { draft } = context;
  const exists = (name: string): boolean => Boolean(findBranch(draft, name) ?? findTracking(draft, name));
  // Both are given after "call it spike instead", where `newName` replaces a `target` that was to be made.
  if (target && newName && target !== newName && exists(target))
    throw new Question('Where should the commits go?', [
      { label: `A new branch called ${newName}`, with: { target: undefined } },
      { label: target, with: { newName: undefined } },
    ]);
  const name = newName ?? target;
  if (!name) return suggestBranchName(draft, '', oldest.subject);
  if (exists(name)) return existingBranch(context, name);
  const others = draft.branches.filter((ref) => ref !== branch.ref).map(shortName);
  const near = newName ? [] : nearNames(name, others);
  if (near.length === 0) return requireFreeRef(context, branchRef(name));
  const chosen = decide(context, `name:${name}`, {
    text: `There is no branch called ${name}\nWhere should the commits go?`,
    options: [
      ...near.map((other) => ({ label: other, value: branchRef(other) })),
      { label: `A new branch called ${name}`, value: branchRef(name) },
    ],
  });
  return draft.refs.has(chosen) ? chosen : requireFreeRef(context, chosen);
}

/** Where a new branch is asked to start. The tip of the branch that the commits leave counts as the default. */
async function startPoint(
  context: Context,
  branch: BranchWithCommits,
  at: Point | undefined,
): Promise<Commit | undefined> {
  const start = at && (await findCommit(context, branch, at));
  return start?.id === branch.tip ? undefined : start;
}

/** The target's new tip. Commits that can go as they are keep their ids. */
async function addToTarget(context: Context, move: Move): Promise<{ tip: ObjectId; commands: string[] }> {
  const { branch, commits, base, target } = move;
  if (areAtTip(branch, commits) && target.tip === base)
    return { tip: branch.tip, commands: [git('merge', '--ff-only', abbreviated(branch.tip))] };
  const lacking = new Set(await listCommits(context.repository, { from: [branch.tip], not: [target.tip] }));
  const wanted = commits.filter(({ id }) => lacking.has(id));
  if (wanted.length === 0) context.report.note(`Nothing needs copying, as ${target.name} has that work already.`);
  return copyCommits(context, wanted, target, { from: branch.name });
}

/** Takes the commits off their branch. `later` are those that stay and have to be replayed. */
async function removeFromBranch(
  context: Context,
  { branch, commits, base }: Move,
  hasSwitched: boolean,
): Promise<{ later: Commit[]; labels: Pick<Outcome, 'offers' | 'commands'> }> {
  // After switching away from a detached HEAD, there is no ref to take the commits off.
  if (hasSwitched && !branch.ref) return { later: [], labels: {} };
  const left = { ...branch, checkedOut: branch.checkedOut && !hasSwitched };
  if (areAtTip(branch, commits)) {
    await moveBranch(context, left, base);
    return { later: [], labels: {} };
  }
  const moved = new Set(commits.map(({ id }) => id));
  const all = await commitsToReplay(context, [branch.tip], [base]);
  const { tip, rewritten } = await replay(context, {
    steps: all.map((commit): ReplayStep => ({ commit, action: moved.has(commit.id) ? 'drop' : 'pick' })),
    onto: new Map(),
    names: { ours: `${branch.name} without the moved work`, theirs: 'the later commit' },
  });
  await moveBranch(context, left, tip);
  asRebase(context, { branch: left, onto: base });
  return { later: all.filter(({ id }) => !moved.has(id)), labels: await handleOtherRefs(context, branch, rewritten) };
}
