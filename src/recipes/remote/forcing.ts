import { readCommits } from '../../git/commits.js';
import { aheadBehind, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { Intent } from '../../language/intent.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { byId, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide, type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { placeOf } from '../../resolvers/which-remote.js';
import { counted, joined } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

export const leaseFlag = (ref: RefName, expected: ObjectId): string =>
  `--force-with-lease=${shortName(ref)}:${abbreviated(expected)}`;

/** For a push that would drop commits from the remote: the warnings if it may be forced, else why not and the ways on. */
export async function requireForceable(
  context: Context,
  line: BranchWithCommits,
  destination: RemoteBranch,
  theirs: ObjectId,
): Promise<string[]> {
  const { intent, draft, repository } = context;
  const place = placeOf(destination);
  const isProtected = draft.remotes.isProtected(destination.remote, destination.ref);
  const unseen = await unseenCommits(context, line, theirs);
  if (intent.force && !isProtected) {
    if (unseen.length === 0) return [];
    const named = (await readCommits(repository, unseen)).map(
      (commit) => `${describeCommit(commit)} by ${commit.author.name}`,
    );
    const loss = `${place} has ${counted(unseen.length, 'commit')} that your ${line.name} has never had, and would lose: ${joined(named)}`;
    if (draft.config.flag('push.useforceifincludes'))
      decide(context, `force-unseen:${theirs}`, {
        text: `${loss}\npush.useForceIfIncludes is set to stop just such a push.`,
        options: [...pullsBeforePush(context, line, destination), { label: 'Force-push anyway', value: 'yes' }],
      });
    return [loss];
  }

  const { ahead, behind } = await aheadBehind(repository, line.tip, theirs);
  const pulls = pullsBeforePush(context, line, destination, ahead > 0);
  const overrides: Offer[] = [];
  if (!isProtected) overrides.push({ label: `Force-push, replacing ${place}`, instead: [{ ...intent, force: true }] });
  else if (ahead === 0 && unseen.length === 0)
    overrides.push({
      label: `Revert the difference on ${place}`,
      instead: [{ name: 'undo_push', branch: place, at: byId(line.tip) }],
    });

  const gap = `${place} has ${counted(behind, 'commit')} that ${line.name} lacks`;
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
    ahead === 0 && !isOwnRewrite && !intent.force
      ? `There is nothing to push, and ${gap}.`
      : `The remote would reject this push: ${gap}, as ${cause}.`,
    isProtected
      ? `${place} is protected, so I will not force it. ${pullFirst}.`
      : isOwnRewrite
        ? 'A force-push makes the remote match yours.'
        : `${pullFirst}, so that nothing is lost.`,
    isOwnRewrite ? [...overrides, ...pulls] : [...pulls, ...overrides],
  );
}

/** None where a pull would come from another repository than the one that is pushed to. */
function pullsBeforePush(
  { intent, draft }: Context,
  line: BranchWithCommits,
  destination: RemoteBranch,
  isAhead = true,
): Offer[] {
  const { remote } = destination;
  if (remote === THIS_REPOSITORY || !draft.remotes.pushesWhereItFetches(remote)) return [];
  const source = placeOf(destination);
  const pull: Intent = { name: 'pull', branch: line.ref ? line.name : undefined, remote, source };
  if (!isAhead) return [{ label: `Pull ${source}`, instead: [pull] }];
  const again = { ...intent, force: undefined };
  return [
    { label: 'Pull with a rebase, then push', instead: [{ ...pull, strategy: 'rebase' }, again] },
    { label: 'Pull with a merge, then push', instead: [{ ...pull, strategy: 'merge' }, again] },
  ];
}

/** A lease taken from a fresh fetch guards nothing that the fetch brought, so the branch's own past decides what is news. */
async function unseenCommits(
  { draft, repository }: Context,
  line: BranchWithCommits,
  theirs: ObjectId,
): Promise<ObjectId[]> {
  const past = (await readReflog(repository, line.ref ?? 'HEAD')).map(({ id }) => id);
  return listCommits(repository, {
    from: [theirs],
    not: [line.tip, line.ref && draft.originalRefs.get(line.ref), ...past],
  });
}
