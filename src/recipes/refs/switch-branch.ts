import type { Findings } from '../../answers/answer.js';
import { readCommit } from '../../git/commits.js';
import { parseRevision } from '../../git/history.js';
import { abbreviated, isTracking, type RefName, shortName, tagRef } from '../../git/names.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import { text } from '../../reply/blocks.js';
import {
  askWhichRef,
  branchOf,
  existingBranch,
  findBranch,
  findTracking,
  headBranch,
} from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { pullRequestBranch } from '../../resolvers/pull-requests/branch.js';
import { Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { namedOnRemote, trackingName } from '../../resolvers/which-remote.js';
import type { Point } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { notHonoured } from '../../text/phrases.js';
import { Problem, Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Handler, Outcome } from '../recipe.js';
import { track } from '../remote/branch-settings.js';
import { checkOut } from './check-out.js';
import { previousHead } from './previous-head.js';

const MOST_OPTIONS = 8;

type SwitchArgs = Args<'switch_branch'>;

async function branchAskedFor(context: Context, { branch, at, pullRequest }: SwitchArgs): Promise<string | undefined> {
  if ([branch, at, pullRequest].filter(Boolean).length > 1)
    throw new Refusal('I can switch to only one place.', 'Name a branch, a commit or a pull request, and only one.');
  return pullRequest ? (await pullRequestBranch(context, pullRequest, { purpose: 'switch' })).branch : branch;
}

export const switchWithoutCheckout = async (context: Context, args: SwitchArgs): Promise<Findings> =>
  switchConversation(context, await branchAskedFor(context, args), args.at);

export const switchBranch: Handler<'switch_branch'> = async (context, args) => {
  const { at, leaveWork } = args;
  const name = await branchAskedFor(context, args);
  if (leaveWork) throw cannotLeaveWork();
  const head = at ? (await findCommit(context, headBranch(context.draft), at)).id : await headNamed(context, name);
  return switchCheckout(context, head);
};

async function switchCheckout(context: Context, head: Head): Promise<Outcome> {
  const { draft, repository, report } = context;
  const remoteBranch = isOnBranch(head) ? draft.remotes.behind(head) : undefined;
  if (remoteBranch && !draft.refs.has(remoteBranch.ref)) return createAndTrack(context, remoteBranch);
  if (remoteBranch)
    report.note(
      `${trackingName(remoteBranch)} is the remote's branch, so I am using your own ${shortName(remoteBranch.ref)}`,
    );
  const target = remoteBranch?.ref ?? head;
  const name = isOnBranch(target) ? shortName(target) : describeCommit(await readCommit(repository, target));
  if (target === draft.head)
    throw new Refusal(`You are already on ${name}`, 'Say "list the branches" to see the others.');
  if (isOnBranch(target))
    return { summary: `switch to ${name}`, ...(await checkOut(context, target, git('switch', name))) };

  report.note(
    'You will be on no branch (a detached HEAD). That is fine for looking around; make a branch before you commit.',
  );
  const { commands, offers = [] } = await checkOut(context, target, git('switch', '--detach', abbreviated(target)));
  offers.push({
    label: 'Start a branch there instead',
    instead: [{ name: 'create_branch', args: { at: byRevision(target), switchTo: true } }],
  });
  return { summary: `check out ${name}`, commands, offers };
}

/** Without a checkout, a switch only sets the branch that later requests mean. */
function switchConversation(context: Context, name: string | undefined, at: Point | undefined): Findings {
  const { draft, report } = context;
  if (at || name === '-')
    throw new Refusal(
      'I have no checkout here, only the branch that we are talking about.',
      'Name a branch, as in "switch to main".',
    );
  const ref = existingBranch(context, name ?? askWhichBranch(draft));
  draft.head = ref;
  report.discussed.branch = ref;
  return {
    blocks: [
      text(`We are now talking about ${shortName(ref)}\nNothing has changed on the remote, or on your computer.`),
    ],
  };
}

/** A branch, a remote-tracking branch or a commit. */
async function headNamed(context: Context, name: string | undefined): Promise<Head> {
  const { draft, repository } = context;
  if (!name) return askWhichBranch(draft);
  if (name === '-')
    return (await previousHead(context)) ?? askWhichBranch(draft, 'I have no record of an earlier branch. ');
  const known = (): RefName | undefined => findBranch(draft, name) ?? findTracking(draft, name);
  const isRevision = async (): Promise<boolean> =>
    draft.refs.has(tagRef(name)) || /[~^]/.test(name) || (await parseRevision(repository, name)) !== null;
  if (!known() && (await isRevision())) return (await findCommit(context, headBranch(draft), byRevision(name))).id;
  if (!known()) await tryToFetch(context, name);
  return known() ?? askAboutUnknown(context, name);
}

/** The branch may be newer than the last fetch. A failed fetch is ignored, so that a typo is still caught offline. */
async function tryToFetch(context: Context, name: string): Promise<void> {
  const remote = namedOnRemote(context.draft, name)?.remote ?? context.draft.remotes.usual;
  try {
    if (remote) await fetchFor(context, remote);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
}

function askAboutUnknown(context: Context, name: string): RefName {
  const { draft } = context;
  const onlyRemote = [...draft.refs.keys()].filter(
    (ref) => isTracking(ref) && !draft.refs.has(draft.remotes.behind(ref)?.ref ?? ref),
  );
  try {
    return askWhichRef(context, name, [...draft.branches, ...onlyRemote], 'branch');
  } catch (error) {
    if (error instanceof Question || error instanceof RefusalWithOffers)
      error.offers.push({
        label: `Create ${name} and switch to it`,
        instead: [{ name: 'create_branch', args: { newName: name, switchTo: true } }],
      });
    throw error;
  }
}

function askWhichBranch(draft: Draft, preamble = ''): never {
  const others = draft.branches
    .filter((ref) => !branchOf(draft, ref).checkedOut)
    .slice(0, MOST_OPTIONS)
    .map(shortName);
  throw new Question(
    `${preamble}Which branch should I switch to?`,
    others.map((branch) => ({ label: `Switch to ${branch}`, with: { branch } })),
    { asks: 'branch' },
  );
}

async function createAndTrack(context: Context, branch: RemoteBranch): Promise<Outcome> {
  const { draft } = context;
  if (!draft.config.flag('checkout.guess', true))
    context.report.note(notHonoured('checkout.guess', `I take it that you mean ${trackingName(branch)}`));
  draft.setRef(branch.ref, draft.tip(branch.tracking));
  track(draft, branch.ref, draft.remotes.fetchedInto(branch.tracking) ?? branch);
  return {
    summary: `create the branch ${shortName(branch.ref)}, tracking ${trackingName(branch)}, and switch to it`,
    ...(await checkOut(context, branch.ref, git('switch', '--track', trackingName(branch)))),
  };
}

function cannotLeaveWork(): Question {
  const plain = { leaveWork: undefined };
  return new Question('Uncommitted changes belong to no branch, so they come along unless they are stashed.', [
    { label: 'Stash them, then switch', first: [{ name: 'stash', args: {} }], with: plain },
    { label: 'Take them along', with: plain },
  ]);
}
