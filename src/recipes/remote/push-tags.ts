import { type RefName, shortName } from '../../git/names.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { refsOutOfStep, remoteTips } from '../../resolvers/remote-refs.js';
import { pushRemoteOf, whichRemote } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Outcome } from '../recipe.js';
import { leaseFlag } from './force-push.js';
import { pushCommand } from './push-rules.js';

export const tagNames = (refs: readonly RefName[]): string =>
  `${refs.length === 1 ? 'the tag' : 'the tags'} ${joined(refs.map(shortName), 6)}`;

/** Pushes those of the tags that the remote lacks. One that it has elsewhere moves only by force. */
export async function pushTags(
  context: Context,
  tags: readonly RefName[],
  args: Pick<Args<'push'>, 'remote' | 'force'>,
): Promise<Outcome> {
  const { draft } = context;
  if (tags.length === 0) throw new Refusal('There are no tags to push.', 'Make one first, as in "tag this as v1.0".');
  const remote = whichRemote(context, args.remote, pushRemoteOf(draft, headBranch(draft).ref));
  const wanted = new Set(tags);
  const outgoing = await refsOutOfStep(
    context,
    remote,
    [...draft.refs].filter(([ref]) => wanted.has(ref)),
  );
  if (outgoing.length === 0)
    throw new Refusal(
      `There is nothing to push: ${remote} already has ${tagNames(tags)}`,
      'Say "list the tags" to see them.',
    );
  const tips = await remoteTips(context, remote, outgoing, args.force);
  const replaced = new Map([...tips].filter(([tag, id]) => id !== draft.refs.get(tag)));
  if (replaced.size > 0 && !args.force) {
    throw new RefusalWithOffers(
      `${remote} already has ${tagNames([...replaced.keys()])}, pointing elsewhere.`,
      'Those who have fetched a tag keep it, so a new name is safer than moving it.',
      [{ label: `Replace what ${remote} has`, with: { force: true } }],
    );
  }
  for (const tag of outgoing) draft.setRemoteRef(remote, tag, tips.get(tag) ?? null, draft.tip(tag));
  const leases = [...replaced].map(([tag, id]) => leaseFlag(tag, id));
  return {
    summary: `push ${tagNames(outgoing)} to ${remote}`,
    commands: [pushCommand(draft, remote, outgoing, leases)],
  };
}
