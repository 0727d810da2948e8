import { readCommits } from '../../git/commits.js';
import { aheadBehind, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide, type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { trackingName } from '../../resolvers/which-remote.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

export const leaseFlag = (ref: RefName, expected: ObjectId): string =>
  `--force-with-lease=${shortName(ref)}:${abbreviated(expected)}`;

/** For a push that is no fast-forward. Gives the warnings if it is forced and may be; otherwise refuses, with offers. */
export async function requireForceable(
  context: Context,
  args: Args<'push'>,
  branch: BranchWithCommits,
  destination: RemoteBranch,
  remoteTip: ObjectId,
): Promise<string[]> {
  const { draft, repository } = context;
  const remoteName = trackingName(destination);
  const isProtected = draft.remotes.isProtected(destination.remote, destination.ref);
  const unseen = await unseenCommits(context, branch, remoteTip);
  if (args.force && !isProtected) {
    if (unseen.length === 0) return [];
    const named = (await readCommits(repository, unseen)).map(
      (commit) => `${describeCommit(commit)} by ${commit.author.name}`,
    );
    const loss = `${remoteName} has ${counted(unseen.length, 'commit')} that your ${branch.name} has never had, and would lose: ${joined(named)}`;
    if (draft.config.flag('push.useforceifincludes'))
      decide(context, `force-unseen:${remoteTip}`, {
        text: `${loss}\npush.useForceIfIncludes is set to stop just such a push.`,
        options: [...pullsBeforePush(draft, args, branch, destination), { label: 'Force-push anyway', value: 'yes' }],
      });
    return [loss];
  }

  const { ahead, behind } = await aheadBehind(repository, branch.tip, remoteTip);
  const pulls = pullsBeforePush(draft, args, branch, destination, ahead > 0);
  const overrides: Offer[] = [];
  if (!isProtected)
    overrides.push({
      label: `Force-push, replacing ${remoteName}`,
      instead: [{ name: 'push', args: { ...args, force: true } }],
    });
  else if (ahead === 0 && unseen.length === 0)
    overrides.push({
      label: `Revert the difference on ${remoteName}`,
      instead: [{ name: 'undo_push', args: { branch: remoteName, at: byRevision(branch.tip) } }],
    });

  const gap = `${remoteName} has ${counted(behind, 'commit')} that ${branch.name} lacks`;
  const isOwnRewrite = unseen.length === 0;
  const cause = isOwnRewrite
    ? `you rewrote or undid ${behind === 1 ? 'it' : 'them'} after pushing`
    : `${behind === 1 ? 'it was' : 'they were'} pushed from elsewhere`;
  const [target] = draft.remotes.pushTargets(destination.remote);
  const pullFirst =
    pulls.length === 0 && target
      ? `Run \`${git('pull', target.url, shortName(destination.ref))}\` first`
      : 'Pull first';
  throw new RefusalWithOffers(
    ahead === 0 && !isOwnRewrite && !args.force
      ? `There is nothing to push, and ${gap}.`
      : `The remote would reject this push: ${gap}, as ${cause}.`,
    isProtected
      ? `${remoteName} is protected, so I will not force it. ${pullFirst}.`
      : isOwnRewrite
        ? 'A force-push makes the remote match yours.'
        : `${pullFirst}, so that nothing is lost.`,
    isOwnRewrite ? [...overrides, ...pulls] : [...pulls, ...overrides],
  );
}

/** Offers to pull first. There are none where a pull would come from another repository than the one that is pushed to. */
function pullsBeforePush(
  draft: Draft,
  { force: _, ...unforced }: Args<'push'>,
  branch: BranchWithCommits,
  destination: RemoteBranch,
  isAhead = true,
): Offer[] {
  const { remote } = destination;
  if (remote === THIS_REPOSITORY || !draft.remotes.pushesWhereItFetches(remote)) return [];
  const source = trackingName(destination);
  const pull = { branch: branch.ref ? branch.name : undefined, remote, source };
  if (!isAhead) return [{ label: `Pull ${source}`, instead: [{ name: 'pull', args: pull }] }];
  return (['rebase', 'merge'] as const).map((strategy) => ({
    label: `Pull with a ${strategy}, then push`,
    instead: [
      { name: 'pull', args: { ...pull, strategy } },
      { name: 'push', args: unforced },
    ],
  }));
}

/** The remote's commits that the branch never had, by its reflog. The lease cannot protect them: we have just fetched. */
async function unseenCommits(
  { draft, repository }: Context,
  branch: BranchWithCommits,
  remoteTip: ObjectId,
): Promise<ObjectId[]> {
  const past = (await readReflog(repository, branch.ref ?? 'HEAD')).map(({ id }) => id);
  return listCommits(repository, {
    from: [remoteTip],
    not: [branch.tip, branch.ref && draft.originalRefs.get(branch.ref), ...past],
  });
}
