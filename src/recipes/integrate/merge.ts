import { type Branch, branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Args } from '../../specs/specs.js';
import { git } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import { commandsRunElsewhere } from '../shared/commands.js';
import { mergeMessage } from './merge-message.js';
import { mergeInto } from './merging.js';
import { askForBranch, findSource, offerUpstream, type Source } from './source.js';

export const merge: Handler<'merge'> = async (context, args) => {
  const { into, source } = await sidesOf(context, args);
  const branch = requireCommits(into);
  const message = args.message ?? (await mergeMessage(context, branch, source));
  // Git would word the message differently on a detached HEAD, or for a branch that is spelled heads/NAME.
  const isSpelledOut = source.ref !== null && source.revision !== source.name;
  const wording =
    args.message !== undefined || commandsRunElsewhere(context.draft) || isSpelledOut ? ['-m', message] : ['--no-edit'];
  const newer = await offerUpstream(context, source, 'source');
  const outcome = await mergeInto(context, {
    branch,
    source,
    strategy: args.strategy,
    message,
    squashedMessage: args.message,
    command: (options, makesCommit) => git('merge', ...options, ...(makesCommit ? wording : []), source.revision),
  });
  if ('alreadySo' in outcome) return outcome;
  return { ...outcome, offers: [...(outcome.offers ?? []), ...newer] };
};

/** Whichever side is not named is the current branch. */
async function sidesOf(context: Context, args: Args<'merge'>): Promise<{ into: Branch; source: Source }> {
  const current = args.source ? undefined : requireCommits(await branchToChange(context, undefined));
  const into = await branchToChange(context, args.target);
  const source = await findSource(context, into, args.source ?? current?.ref ?? String(current?.tip));
  if (into.ref ? source.ref !== into.ref : args.source) return { into, source };
  if (args.target || !args.source)
    throw askForBranch(context, into, 'source', `Which branch should I merge into ${into.name}?`);
  throw askForBranch(context, into, 'target', `Which branch should I merge ${into.name} into?`);
}
