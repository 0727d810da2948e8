import type { Commit } from '../../git/commits.js';
import { abbreviated, branchRef, isBranch, type RefName, shortName } from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import { findBranch, requireFreeRef, suggestBranchName } from '../../resolvers/branches.js';
import { describeCommit, findRef } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { trackingName } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Handler, Outcome } from '../recipe.js';
import { track, tracksLocalStarts } from '../remote/branch-settings.js';
import { checkOut } from './check-out.js';
import { startingPoint } from './starting-point.js';

export const createBranch: Handler<'create_branch'> = async (context, args, copy) => {
  const { draft, report } = context;
  const { newName, at, switchTo } = args;
  if (copy && !draft.headCommit && !at && !args.branch) return beforeFirstCommit(context, newName);
  const start = await startingPoint(context, args);
  const ref = newBranch(context, newName, start);
  const name = shortName(ref);
  const startRef = copy ? startingRef(context, args) : undefined;
  const upstream = startRef && upstreamFor(draft, ref, startRef);
  const status = copy && (await statusOf(draft, copy));
  const hasWork = status !== null && status.staged.size + status.unstaged.size > 0;
  const switches = copy !== null && (switchTo ?? (hasWork && !at));
  draft.setRef(ref, start.id);
  if (upstream) track(draft, ref, upstream);
  report.discussed.branch = ref;

  // Given no start, git may make the new branch track the current one, so an id is left out only where that is harmless.
  const isHere = start.id === draft.headCommit && (startRef === draft.head || !tracksLocalStarts(draft));
  const from = upstream && startRef !== draft.head ? [shortName(startRef)] : isHere ? [] : [abbreviated(start.id)];
  const summary = `create the branch ${name} at ${describeCommit(start)}${upstream ? `, tracking ${trackingName(upstream)}` : ''}`;
  const label = switches ? 'Stay where I am instead' : 'Also switch to it';
  const offers = copy && switchTo === undefined ? [{ label, with: { switchTo: !switches } }] : [];
  if (!switches) return { summary, commands: [git('branch', name, ...from)], offers };
  return {
    summary: `${summary}, and switch to it${hasWork ? ' with your uncommitted work' : ''}`,
    offers,
    ...(await checkOut(context, ref, git('switch', '-c', name, ...from))),
  };
};

function newBranch(context: Context, name: string | undefined, start?: Commit): RefName {
  const { draft } = context;
  if (!name && start && !isOnBranch(draft.head)) return suggestBranchName(draft, '', start.subject);
  if (!name) throw new Question('What should the branch be called?', [], { asks: 'newName' });
  try {
    return requireFreeRef(context, branchRef(name));
  } catch (error) {
    if (error instanceof Question && findBranch(draft, name))
      error.offers.push({
        label: `Switch to the existing ${name}`,
        instead: [{ name: 'switch_branch', args: { branch: name } }],
      });
    throw error;
  }
}

/** The branch or remote-tracking branch that the new one starts from, unless it starts from a mere commit. */
function startingRef(context: Context, { at, branch }: Args<'create_branch'>): RefName | undefined {
  const { draft } = context;
  if (at && at.by !== 'revision') return undefined;
  const name = at && !/^(head|@)$/i.test(at.text) ? at.text : branch;
  if (name) return findRef(context, name);
  return isOnBranch(draft.head) ? draft.head : undefined;
}

/** What the new branch tracks, by branch.autoSetupMerge. */
function upstreamFor(draft: Draft, branch: RefName, start: RefName): RemoteBranch | undefined {
  const mode = draft.config.get('branch.autosetupmerge');
  if (mode === 'inherit') return isBranch(start) ? draft.pulledFrom(start) : undefined;
  if (mode === 'always' && isBranch(start)) return draft.remotes.branch(THIS_REPOSITORY, start);
  const fetched = draft.remotes.fetchedInto(start);
  if (mode === 'simple') return fetched?.ref === branch ? fetched : undefined;
  return draft.config.flag('branch.autosetupmerge', true) ? fetched : undefined;
}

function beforeFirstCommit(context: Context, name: string | undefined): Outcome {
  const ref = newBranch(context, name);
  context.draft.head = ref;
  context.report.note('There are no commits yet, so the branch comes into being with your first one.');
  return { summary: `switch to a new branch, ${shortName(ref)}`, commands: [git('switch', '-c', shortName(ref))] };
}
