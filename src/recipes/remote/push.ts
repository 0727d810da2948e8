import { readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { isTag, type ObjectId, shortName, tagRef } from '../../git/names.js';
import { shell, text } from '../../reply/blocks.js';
import { type BranchWithCommits, branchToChange, findBranch, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { refsOutOfStep, remoteTip } from '../../resolvers/remote-refs.js';
import { namedOnRemote, placeOf } from '../../resolvers/which-remote.js';
import { counted } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome, Recipe } from '../recipe.js';
import { track } from './branch-settings.js';
import { destinationOf } from './destination.js';
import { leaseFlag, requireForceable } from './forcing.js';
import { compareWithPlainPush, noteSubmodules, pushCommand, refspecFor, tagsThatFollow } from './push-rules.js';
import { pushTags, tagNames } from './push-tags.js';

export const push = {
  async plan(context): Promise<Outcome> {
    const { intent, draft } = context;
    const name = intent.branch;
    const tag = name && tagRef(name.replace(/^(refs\/)?tags\//, ''));
    if (tag && draft.refs.has(tag) && (intent.tags || !findBranch(draft, name))) return pushTags(context, [tag]);
    const tags = [...draft.refs.keys()].filter(isTag);
    if (intent.tags && !name && !intent.target) return pushTags(context, tags);
    const outcome = await pushBranch(context);
    if (!intent.tags) return outcome;
    const withTags = await pushTags(context, tags);
    return {
      ...outcome,
      summary: `${outcome.summary}, and ${withTags.summary}`,
      commands: [outcome, withTags].flatMap(({ commands }) => commands ?? []),
    };
  },

  async whenHosted({ intent, draft }) {
    if (intent.branch && intent.target) {
      const { branch: source, target } = intent;
      throw new RefusalWithOffers(
        'Here both branches are already on the remote.',
        'To bring one into the other, merge it.',
        [{ label: `Merge ${source} into ${target}`, instead: [{ name: 'merge', source, target }] }],
      );
    }
    if (hasMovedRefs(draft)) return { blocks: [text('Here, approving a change is what pushes it.')] };
    return {
      blocks: [
        text('I work on a copy of what has been pushed, so I cannot see the commits that are only on your computer.'),
        shell('Run this in your checkout:', [
          intent.tags
            ? git('push', '--tags')
            : git('push', ...(intent.force ? ['--force-with-lease'] : []), '-u', 'origin', 'HEAD'),
        ]),
      ],
    };
  },
} satisfies Recipe;

async function pushBranch(context: Context): Promise<Outcome> {
  const { intent, draft, repository } = context;
  const spelledOut = intent.branch ? namedOnRemote(draft, intent.branch) : undefined;
  const line = requireCommits(await branchToChange(context, spelledOut ? shortName(spelledOut.ref) : intent.branch));
  const destination = destinationOf(context, line, intent.target ?? (spelledOut && intent.branch));
  const { remote, ref } = destination;
  const offers = intent.branch || intent.target ? [] : await compareWithPlainPush(context, line, destination);
  const theirs = await remoteTip(context, remote, ref);
  const areUrlsAlike = !theirs || (await refsOutOfStep(context, remote, [[ref, theirs]])).length === 0;
  const isThere = theirs === line.tip && areUrlsAlike;
  const tracks = line.ref === ref && needsUpstream(draft, destination);
  const tags = intent.tags ? [] : await tagsThatFollow(context, remote, line.tip);
  if (isThere && !tracks && tags.length === 0) return nothingToPush(context, line, destination, offers);

  const forces = theirs !== null && !(await isAncestor(repository, theirs, line.tip));
  const warnings = forces ? await requireForceable(context, line, destination, theirs) : [];
  const what = await describeOutgoing(context, line, destination, theirs);
  const refspec = refspecFor(draft, line, destination);
  await noteSubmodules(context, line.tip);
  draft.setRemoteRef(remote, ref, theirs, line.tip);
  for (const tag of tags) draft.setRemoteRef(remote, tag, null, draft.tip(tag));
  if (tracks) track(draft, ref, destination);

  // One lease cannot fit URLs that differ.
  const forcing = forces ? [areUrlsAlike ? leaseFlag(ref, theirs) : '--force'] : [];
  const place = placeOf(destination);
  const action = forces
    ? `force-push ${line.name} over ${place}`
    : theirs
      ? `push ${what} to ${place}`
      : `push ${what} to a new branch, ${place}`;
  const parts = isThere
    ? tracks
      ? [`make ${line.name} track ${place}, which has all of its commits already`]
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

/** Also where the branch tracks the one it was begun from. One that follows another remote is left so. */
function needsUpstream(draft: Draft, { remote, ref, tracking }: RemoteBranch): boolean {
  if (!draft.remotes.names.includes(remote) || !draft.config.flag('push.autosetupremote', true)) return false;
  const upstream = draft.pulledFrom(ref);
  return !upstream || (upstream.remote === remote && upstream.ref !== ref && !draft.refs.has(tracking));
}

async function describeOutgoing(
  { draft, repository }: Context,
  line: BranchWithCommits,
  { remote }: RemoteBranch,
  theirs: ObjectId | null,
): Promise<string> {
  const known = [...draft.refs].filter(([ref]) => draft.remotes.behind(ref)?.remote === remote).map(([, id]) => id);
  if (!theirs && !draft.remotes.tracksPushes(remote)) return line.name;
  const ids = await listCommits(repository, { from: [line.tip], not: theirs ? [theirs] : known });
  if (ids.length === 0) return line.name;
  const [only] = ids.length === 1 ? await readCommits(repository, ids) : [];
  return `${only ? describeCommit(only) : counted(ids.length, 'commit')} from ${line.name}`;
}

function nothingToPush(
  { draft }: Context,
  line: BranchWithCommits,
  destination: RemoteBranch,
  offers: Offer[],
): Outcome {
  // In "pull, then push" the pull is still wanted.
  if (hasMovedRefs(draft)) return { summary: `push nothing, as ${placeOf(destination)} has it all`, commands: [] };
  throw new RefusalWithOffers(
    `There is nothing to push: ${placeOf(destination)} already has every commit of ${line.name}`,
    'Only commits are pushed. Say "status" to see what is not committed yet.',
    offers,
  );
}

function hasMovedRefs({ refs, originalRefs }: Draft): boolean {
  return refs.size !== originalRefs.size || [...refs].some(([ref, id]) => originalRefs.get(ref) !== id);
}
