import type { Findings } from '../../answers/answer.js';
import { readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { isTag, type ObjectId, shortName, tagRef } from '../../git/names.js';
import { shell, text } from '../../reply/blocks.js';
import { type BranchWithCommits, branchToChange, findBranch, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { refsOutOfStep, remoteTip } from '../../resolvers/remote-refs.js';
import { namedOnRemote, pushRemoteOf, trackingName } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Handler, Outcome } from '../recipe.js';
import { track } from './branch-settings.js';
import { destinationOf, refuseDetachedHead, remoteBranchNamed } from './destination.js';
import { leaseFlag, requireForceable } from './force-push.js';
import { compareWithPlainPush, noteSubmodules, pushCommand, refspecFor, tagsThatFollow } from './push-rules.js';
import { pushTags, tagNames } from './push-tags.js';

type PushArgs = Args<'push'>;

export const push: Handler<'push'> = async (context, args) => {
  const { draft } = context;
  const { branch: name, target } = args;
  const tag = name && tagRef(name.replace(/^(refs\/)?tags\//, ''));
  if (tag && draft.refs.has(tag) && (args.tags || !findBranch(draft, name))) {
    if (target && target !== name)
      throw new Refusal(
        `${name} is a tag, and I push a tag only under its own name.`,
        'Ask again without the other name.',
      );
    return pushTags(context, [tag], args);
  }
  const tags = [...draft.refs.keys()].filter(isTag);
  if (args.tags && !name && !target) return pushTags(context, tags, args);
  const outcome = await pushBranch(context, args);
  if (!args.tags) return outcome;
  const withTags = await pushTags(context, tags, args);
  return {
    ...outcome,
    summary: `${outcome.summary}, and ${withTags.summary}`,
    commands: [outcome, withTags].flatMap(({ commands }) => commands ?? []),
  };
};

/** The spec cannot give this answer, because in "squash them and push" it depends on the earlier steps. */
export function pushWithoutCheckout({ draft }: Context, { branch: source, target, tags, force }: PushArgs): Findings {
  if (source && target)
    throw new RefusalWithOffers(
      'Here both branches are already on the remote.',
      'To bring one into the other, merge it.',
      [{ label: `Merge ${source} into ${target}`, instead: [{ name: 'merge', args: { source, target } }] }],
    );
  if (hasMovedRefs(draft)) return { blocks: [text('Here, approving a change is what pushes it.')] };
  const options = tags ? ['--tags'] : [...(force ? ['--force-with-lease'] : []), '-u', 'origin', 'HEAD'];
  return {
    blocks: [
      text('I work on a copy of what has been pushed, so I cannot see the commits that are only on your computer.'),
      shell('Run this in your checkout:', [git('push', ...options)]),
    ],
  };
}

/** Its offers spell the push out in full, because open_pr calls it too. */
export async function pushBranch(context: Context, args: PushArgs): Promise<Outcome> {
  const { draft, repository } = context;
  const qualified = args.branch ? namedOnRemote(draft, args.branch) : undefined;
  const branch = requireCommits(await branchToChange(context, qualified ? shortName(qualified.ref) : args.branch));
  const target = args.target ?? (qualified && args.branch);
  const destination =
    (target
      ? remoteBranchNamed(context, target, args.remote, pushRemoteOf(draft, branch.ref))
      : destinationOf(context, branch, args.remote)) ??
    refuseDetachedHead([
      { label: 'Make a branch here, then push it', first: [{ name: 'create_branch', args: { switchTo: true } }] },
    ]);
  const { remote, ref } = destination;
  const offers = args.branch || target ? [] : await compareWithPlainPush(context, args, branch, destination);
  const theirs = await remoteTip(context, remote, ref, args.force);
  const areUrlsAlike = !theirs || (await refsOutOfStep(context, remote, [[ref, theirs]])).length === 0;
  const isThere = theirs === branch.tip && areUrlsAlike;
  const tracks = branch.ref === ref && needsUpstream(draft, destination);
  const tags = args.tags ? [] : await tagsThatFollow(context, remote, branch.tip);
  if (isThere && !tracks && tags.length === 0) return nothingToPush(context, branch, destination, offers);

  const forces = theirs !== null && !(await isAncestor(repository, theirs, branch.tip));
  const warnings = forces ? await requireForceable(context, args, branch, destination, theirs) : [];
  const what = await describeOutgoing(context, branch, destination, theirs);
  const refspec = refspecFor(draft, branch, destination);
  await noteSubmodules(context, branch.tip);
  draft.setRemoteRef(remote, ref, theirs, branch.tip);
  for (const tag of tags) draft.setRemoteRef(remote, tag, null, draft.tip(tag));
  if (tracks) track(draft, ref, destination);

  // A lease names one old id, so it cannot be used where the push URLs differ.
  const forcing = forces ? [areUrlsAlike ? leaseFlag(ref, theirs) : '--force'] : [];
  const remoteName = trackingName(destination);
  const action = forces
    ? `force-push ${branch.name} over ${remoteName}`
    : theirs
      ? `push ${what} to ${remoteName}`
      : `push ${what} to a new branch, ${remoteName}`;
  const parts = isThere
    ? tracks
      ? [`make ${branch.name} track ${remoteName}, which has all of its commits already`]
      : []
    : [action, ...(tracks ? ['track it'] : [])];
  if (tags.length > 0) parts.push(`push ${tagNames(tags)} to ${remote}, as push.followTags asks`);
  return {
    summary: parts.join(', and '),
    commands: [pushCommand(draft, remote, [refspec], [...forcing, ...(tracks ? ['-u'] : [])])],
    warnings,
    offers,
  };
}

/** True without an upstream, and on the first push of a branch that still tracks the one it was started from. */
function needsUpstream(draft: Draft, { remote, ref, tracking }: RemoteBranch): boolean {
  if (!draft.remotes.names.includes(remote) || !draft.config.flag('push.autosetupremote', true)) return false;
  const upstream = draft.pulledFrom(ref);
  return !upstream || (upstream.remote === remote && upstream.ref !== ref && !draft.refs.has(tracking));
}

async function describeOutgoing(
  { draft, repository }: Context,
  branch: BranchWithCommits,
  { remote }: RemoteBranch,
  theirs: ObjectId | null,
): Promise<string> {
  const known = [...draft.refs].filter(([ref]) => draft.remotes.behind(ref)?.remote === remote).map(([, id]) => id);
  if (!theirs && !draft.remotes.tracksPushes(remote)) return branch.name;
  const ids = await listCommits(repository, { from: [branch.tip], not: theirs ? [theirs] : known });
  if (ids.length === 0) return branch.name;
  const [only] = ids.length === 1 ? await readCommits(repository, ids) : [];
  return `${only ? describeCommit(only) : counted(ids.length, 'commit')} from ${branch.name}`;
}

function nothingToPush(
  { draft }: Context,
  branch: BranchWithCommits,
  destination: RemoteBranch,
  offers: Offer[],
): Outcome {
  // In "pull, then push" the pull is still wanted.
  if (hasMovedRefs(draft)) return { summary: `push nothing, as ${trackingName(destination)} has it all`, commands: [] };
  throw new RefusalWithOffers(
    `There is nothing to push: ${trackingName(destination)} already has every commit of ${branch.name}`,
    'Only commits are pushed. Say "status" to see what is not committed yet.',
    offers,
  );
}

function hasMovedRefs({ refs, originalRefs }: Draft): boolean {
  return refs.size !== originalRefs.size || [...refs].some(([ref, id]) => originalRefs.get(ref) !== id);
}
