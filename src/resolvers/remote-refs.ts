import { isAncestor } from '../git/history.js';
import { isTag, type ObjectId, type RefName, shortId, shortName } from '../git/names.js';
import { type PushTarget, THIS_REPOSITORY } from '../git/remote-urls.js';
import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Context } from './context.js';
import { fetchFor, fetchObjects, listingOf } from './fetching.js';

type Refs = Map<RefName, ObjectId>;

/**
 * The refs at one URL that is pushed to, as the draft so far leaves them. Remote-tracking refs cannot tell: they hold
 * no tags, outlive deleted branches, may follow only one branch, and come from the fetch URL.
 */
export async function refsAt(context: Context, target: PushTarget): Promise<Refs> {
  const refs = new Map((await listingOf(context, target)).ids);
  for (const [ref, id] of context.draft.pushedTo(target)) {
    if (id) refs.set(ref, id);
    else refs.delete(ref);
  }
  return refs;
}

/** The refs of each repository that a push to this remote reaches. There is no `target` where that is this repository. */
async function refsByTarget(context: Context, remote: string): Promise<{ target?: PushTarget; refs: Refs }[]> {
  const { draft, report } = context;
  if (draft.hosted || remote === THIS_REPOSITORY) return [{ refs: new Map(draft.refs) }];
  const targets = draft.remotes.pushTargets(remote);
  const note = `Pushes to ${remote} go to ${joined(targets.map(({ url }) => url))}`;
  if (targets.length > 1 || !draft.remotes.pushesWhereItFetches(remote)) report.note(note);
  if (draft.remotes.pushesWhereItFetches(remote)) await fetchFor(context, remote);
  const found = [];
  for (const target of targets) found.push({ target, refs: await refsAt(context, target) });
  return found;
}

/** The refs that a push to this remote would find at any of its URLs. */
export async function remoteRefs(context: Context, remote: string): Promise<Refs> {
  return new Map((await refsByTarget(context, remote)).reverse().flatMap(({ refs }) => [...refs]));
}

/** Those of `wanted` that some push URL of the remote has elsewhere, or not at all. */
export async function refsOutOfStep(
  context: Context,
  remote: string,
  wanted: Iterable<[RefName, ObjectId]>,
): Promise<RefName[]> {
  const all = await refsByTarget(context, remote);
  return [...wanted].flatMap(([ref, id]) => (all.every(({ refs }) => refs.get(ref) === id) ? [] : ref));
}

/**
 * Where a push would find these refs, with their objects brought here, so that they can be compared and pinned.
 * Of several URLs, the one that is furthest ahead counts. URLs that have diverged are refused unless `force` is set.
 */
export async function remoteTips(
  context: Context,
  remote: string,
  wanted: readonly RefName[],
  force?: boolean,
): Promise<Refs> {
  const { draft, repository } = context;
  const furthest: Refs = new Map();
  for (const { target, refs } of await refsByTarget(context, remote)) {
    const tips: Refs = new Map(wanted.flatMap((ref) => (refs.has(ref) ? [[ref, refs.get(ref) as ObjectId]] : [])));
    if (target) await fetchObjects(context, target, tips);
    for (const [ref, id] of tips) {
      const other = furthest.get(ref);
      const contains = async (a: ObjectId, b: ObjectId): Promise<boolean> =>
        a === b || (!isTag(ref) && isAncestor(repository, b, a));
      if (!other || (await contains(id, other))) furthest.set(ref, id);
      else if (await contains(other, id)) continue;
      else if (!force)
        throw new Refusal(
          `The URLs of ${remote} disagree about ${shortName(ref)}: ${target?.url} has it at ${shortId(id)}, and another at ${shortId(other)}`,
          'Merge what each has, or force-push to make them alike.',
        );
      // Keep the tip that the force-push would overwrite, so that the preview can warn of it.
      else if (other === draft.refs.get(ref)) furthest.set(ref, id);
    }
  }
  return furthest;
}

export async function remoteTip(
  context: Context,
  remote: string,
  ref: RefName,
  force?: boolean,
): Promise<ObjectId | null> {
  return (await remoteTips(context, remote, [ref], force)).get(ref) ?? null;
}
