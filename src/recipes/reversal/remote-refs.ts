import { isBranch, type ObjectId, type RefName, shortName } from '../../git/names.js';
import type { PushTarget } from '../../git/remote-urls.js';
import { changesIn, splitRemoteRefKey, type Transition } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { decide, type Offer } from '../../resolvers/questions.js';
import { refsAt } from '../../resolvers/remote-refs.js';
import { addedSince, revertRequest } from '../shared/added-commits.js';

interface PushedRef {
  target: PushTarget;
  ref: RefName;
  from: ObjectId | null;
  to: ObjectId | null;
}

/** The undo of a push is a push, so it asks the repository that was pushed to where its refs are now. */
export async function reverseRemoteRefs(context: Context, operation: Transition): Promise<void> {
  const { draft } = context;
  const pushes = changesIn(operation, 'remoteRefs').flatMap(({ key, from, to }): PushedRef[] => {
    const { remote, target, ref } = splitRemoteRefKey(key);
    const targets = target ? [currentTarget(context, target)] : draft.remotes.pushTargets(remote);
    return targets.map((each) => ({ target: each, ref, from, to }));
  });
  const refsByUrl = new Map<string, Map<RefName, ObjectId>>();
  for (const { target } of pushes)
    if (!refsByUrl.has(target.url)) refsByUrl.set(target.url, await refsAt(context, target));
  for (const push of pushes) {
    const { target, ref, from, to } = push;
    const now = refsByUrl.get(target.url)?.get(ref) ?? null;
    if (now === to) draft.setRefAt(target, ref, to, from);
    else if (now !== from) await askAboutLaterWork(context, push, now !== null);
  }
}

/** Remotes may have changed since the push, so this finds the one that pushes to its URL now, if any does. */
function currentTarget({ draft, report }: Context, { remote, url }: PushTarget): PushTarget {
  const { remotes } = draft;
  const pushingThere = [...remotes.names, ...remotes.unnamed].filter((name) =>
    remotes.pushTargets(name).some((target) => target.url === url),
  );
  const note = `That push went to ${url}, where ${remote} no longer leads, so that is where I take it back.`;
  if (pushingThere.length === 0 && remote && remote !== url) report.note(note);
  return { remote: pushingThere.find((name) => name === remote) ?? pushingThere[0], url };
}

async function askAboutLaterWork(
  context: Context,
  { target, ref, from, to }: PushedRef,
  exists: boolean,
): Promise<void> {
  const branch = shortName(ref);
  const remote = target.remote ?? target.url;
  const isPulledFrom = target.remote !== undefined && context.draft.remotes.pushesWhereItFetches(remote);
  const added = from && to && isBranch(ref) && isPulledFrom ? await addedSince(context, from, to) : [];
  const revert: Offer = {
    label: 'Pull, then revert what I pushed',
    instead: [{ name: 'pull', args: { branch, remote, source: branch } }, revertRequest(branch, added)],
  };
  decide(context, `moved:${remote}:${ref}`, {
    text: `Someone has changed ${remote}/${branch} since, and putting it back would drop their work. What should I do?`,
    options: [
      ...(added.length > 0 && exists ? [revert] : []),
      { label: `Leave ${remote}/${branch} as it is, and undo the rest`, value: 'leave' },
    ],
  });
}
