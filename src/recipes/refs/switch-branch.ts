import { readCommit } from '../../git/commits.js';
import { parseRevision } from '../../git/history.js';
import { abbreviated, isTracking, type RefName, shortName, tagRef } from '../../git/names.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import { text } from '../../reply/blocks.js';
import { askWhichRef, existingBranch, findBranch, findTracking, headBranch } from '../../resolvers/branches.js';
import { byId, describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { namedOnRemote, placeOf } from '../../resolvers/which-remote.js';
import { notHonoured } from '../../text/phrases.js';
import { Problem, Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome, Recipe } from '../recipe.js';
import { track } from '../remote/branch-settings.js';
import { previousHead } from './previous-head.js';
import { switching } from './switching.js';

const MOST_OPTIONS = 8;

export const switchBranch: Recipe = {
  async plan(context) {
    const { draft, repository } = context;
    if (context.intent.leaveWork) throw cannotLeaveWork(context);
    const head = await wantedHead(context);
    const remoteBranch = isOnBranch(head) ? draft.remotes.behind(head) : undefined;
    if (remoteBranch && !draft.refs.has(remoteBranch.ref)) return switchToNewCopy(context, remoteBranch);
    if (remoteBranch)
      context.report.note(
        `${placeOf(remoteBranch)} is the remote's branch, so I am using your own ${shortName(remoteBranch.ref)}`,
      );
    const target = remoteBranch?.ref ?? head;
    const place = isOnBranch(target) ? shortName(target) : describeCommit(await readCommit(repository, target));
    if (target === draft.head)
      throw new Refusal(`You are already on ${place}`, 'Say "list the branches" to see the others.');
    if (isOnBranch(target))
      return { summary: `switch to ${place}`, ...(await switching(context, target, git('switch', place))) };

    context.report.note(
      'You will be on no branch (a detached HEAD). That is fine for looking around; make a branch before you commit.',
    );
    const { commands, offers = [] } = await switching(context, target, git('switch', '--detach', abbreviated(target)));
    return {
      summary: `check out ${place}`,
      commands,
      offers: [
        ...offers,
        {
          label: 'Start a branch there instead',
          instead: [{ name: 'create_branch', at: byId(target), switchTo: true }],
        },
      ],
    };
  },

  async whenHosted(context) {
    const { intent, draft, report } = context;
    if (intent.at || intent.branch === '-')
      throw new Refusal(
        'I have no checkout here, only the branch that we are talking about.',
        'Name a branch, as in "switch to main".',
      );
    const ref = existingBranch(context, intent.branch ?? whichBranch(context));
    draft.head = ref;
    report.discussed.branch = ref;
    return {
      blocks: [
        text(`We are now talking about ${shortName(ref)}\nNothing has changed on the remote, or on your computer.`),
      ],
    };
  },
};

/** A branch, a remote-tracking branch or a commit. */
async function wantedHead(context: Context): Promise<Head> {
  const { intent, draft, repository } = context;
  if (intent.at) return (await findCommit(context, headBranch(draft), intent.at)).id;
  const name = intent.branch ?? whichBranch(context);
  if (name === '-') return (await previousHead(context)) ?? whichBranch(context);
  const known = (): RefName | undefined => findBranch(draft, name) ?? findTracking(draft, name);
  const isRevision = async (): Promise<boolean> =>
    draft.refs.has(tagRef(name)) || /[~^]/.test(name) || (await parseRevision(repository, name)) !== null;
  if (!known() && (await isRevision())) return (await findCommit(context, headBranch(draft), byId(name))).id;
  if (!known()) await lookOnRemote(context, name);
  return known() ?? askAbout(context, name);
}

/** The branch may be newer than the last fetch. Being offline must not hide a mere slip in its name. */
async function lookOnRemote(context: Context, name: string): Promise<void> {
  const remote = namedOnRemote(context.draft, name)?.remote ?? context.draft.remotes.usual;
  try {
    if (remote) await fetchFor(context, remote);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
}

function askAbout(context: Context, name: string): RefName {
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
        instead: [{ name: 'create_branch', newName: name, switchTo: true }],
      });
    throw error;
  }
}

function whichBranch({ intent, draft }: Context): never {
  const others = draft.branches
    .filter((ref) => draft.hosted || ref !== draft.head)
    .slice(0, MOST_OPTIONS)
    .map(shortName);
  throw new Question(
    `${intent.branch === '-' ? 'I have no record of an earlier branch. ' : ''}Which branch should I switch to?`,
    others.map((branch) => ({ label: `Switch to ${branch}`, instead: [{ ...intent, branch }] })),
    { asks: 'branch' },
  );
}

async function switchToNewCopy(context: Context, branch: RemoteBranch): Promise<Outcome> {
  const { draft } = context;
  if (!draft.config.flag('checkout.guess', true))
    context.report.note(notHonoured('checkout.guess', `I take it that you mean ${placeOf(branch)}`));
  draft.setRef(branch.ref, draft.tip(branch.tracking));
  track(draft, branch.ref, draft.remotes.fetchedInto(branch.tracking) ?? branch);
  return {
    summary: `create the branch ${shortName(branch.ref)}, tracking ${placeOf(branch)}, and switch to it`,
    ...(await switching(context, branch.ref, git('switch', '--track', placeOf(branch)))),
  };
}

function cannotLeaveWork({ intent }: Context): Question {
  const plain = { ...intent, leaveWork: undefined };
  return new Question('Uncommitted changes belong to no branch, so they come along unless they are stashed.', [
    { label: 'Stash them, then switch', instead: [{ name: 'stash' }, plain] },
    { label: 'Take them along', instead: [plain] },
  ]);
}
