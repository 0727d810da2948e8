import type { Commit } from '../../git/commits.js';
import { abbreviated, branchRef, isBranch, type RefName, shortName } from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import { findBranch, freeRef, inventBranch } from '../../resolvers/branches.js';
import { describeCommit, findRef } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { placeOf } from '../../resolvers/which-remote.js';
import { git } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome, Recipe } from '../recipe.js';
import { track, tracksLocalStarts } from '../remote/branch-settings.js';
import { startingPoint } from './starting-point.js';
import { switching } from './switching.js';

export const createBranch: Recipe = {
  async plan(context) {
    const { intent, draft, report } = context;
    if (!draft.hosted && !draft.headCommit && !intent.at) return beforeFirstCommit(context);
    const start = await startingPoint(context);
    const ref = newBranch(context, start);
    const name = shortName(ref);
    const origin = startingRef(context);
    const upstream = origin && trackedStart(context, origin);
    const hasWork = await hasUncommittedWork(context);
    const switches = !draft.hosted && (intent.switchTo ?? (hasWork && !intent.at));
    draft.setRef(ref, start.id);
    if (upstream) track(draft, ref, upstream);
    if (draft.hosted) report.discussed.branch = ref;

    // Given no start, git may make the new branch track the current one, so an id is left out only where that is harmless.
    const isHere = start.id === draft.headCommit && (origin === draft.head || !tracksLocalStarts(draft));
    const from = upstream && origin !== draft.head ? [shortName(origin)] : isHere ? [] : [abbreviated(start.id)];
    const summary = `create the branch ${name} at ${describeCommit(start)}${upstream ? `, tracking ${placeOf(upstream)}` : ''}`;
    const other = (label: string): Outcome['offers'] =>
      intent.switchTo === undefined && !draft.hosted ? [{ label, instead: [{ ...intent, switchTo: !switches }] }] : [];
    if (!switches) return { summary, commands: [git('branch', name, ...from)], offers: other('Also switch to it') };
    return {
      summary: `${summary}, and switch to it${hasWork ? ' with your uncommitted work' : ''}`,
      offers: other('Stay where I am instead'),
      ...(await switching(context, ref, git('switch', '-c', name, ...from))),
    };
  },
};

function newBranch(context: Context, start?: Commit): RefName {
  const { intent, draft } = context;
  const name = intent.newName;
  if (!name && start && !isOnBranch(draft.head)) return inventBranch(draft, '', start.subject);
  if (!name) throw new Question('What should the branch be called?', [], { asks: 'newName' });
  try {
    return freeRef(context, branchRef(name));
  } catch (error) {
    if (error instanceof Question && findBranch(draft, name))
      error.offers.push({
        label: `Switch to the existing ${name}`,
        instead: [{ name: 'switch_branch', branch: name }],
      });
    throw error;
  }
}

/** The branch or remote-tracking branch that the new one starts from, unless it starts from a mere commit. */
function startingRef(context: Context): RefName | undefined {
  const { intent, draft } = context;
  const at = intent.at ?? intent.commits?.[0];
  if (draft.hosted || (at && at.by !== 'revision')) return undefined;
  if (at && !/^(head|@)$/i.test(at.text)) return findRef(context, at.text);
  return isOnBranch(draft.head) ? draft.head : undefined;
}

/** What the new branch tracks, by branch.autoSetupMerge. */
function trackedStart({ intent, draft }: Context, start: RefName): RemoteBranch | undefined {
  const mode = draft.config.get('branch.autosetupmerge');
  if (mode === 'inherit') return isBranch(start) ? draft.pulledFrom(start) : undefined;
  if (mode === 'always' && isBranch(start)) return draft.remotes.branch(THIS_REPOSITORY, start);
  const fetched = draft.remotes.fetchedInto(start);
  if (mode === 'simple') return fetched?.ref === branchRef(intent.newName ?? '') ? fetched : undefined;
  return draft.config.flag('branch.autosetupmerge', true) ? fetched : undefined;
}

async function hasUncommittedWork({ draft }: Context): Promise<boolean> {
  const status = draft.workingCopy && (await statusOf(draft, draft.workingCopy));
  return status ? status.staged.size + status.unstaged.size > 0 : false;
}

function beforeFirstCommit(context: Context): Outcome {
  const ref = newBranch(context);
  context.draft.head = ref;
  context.report.note('There are no commits yet, so the branch comes into being with your first one.');
  return { summary: `switch to a new branch, ${shortName(ref)}`, commands: [git('switch', '-c', shortName(ref))] };
}
