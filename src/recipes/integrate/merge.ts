import { type Branch, branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { git } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import { mergeMessage } from './merge-message.js';
import { mergeInto } from './merging.js';
import { askForBranch, findSource, offerNewerCopy, type Source } from './source.js';

export const merge: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const { into, source } = await sidesOf(context);
    const line = requireCommits(into);
    const message = intent.message ?? (await mergeMessage(context, line, source));
    // Someone repeating a hosted merge works on a detached HEAD, where git would word the message otherwise.
    // Git would also name a branch as the command spells it, such as heads/NAME.
    const isSpelledOut = source.ref !== null && source.revision !== source.name;
    const wording = intent.message !== undefined || draft.hosted || isSpelledOut ? ['-m', message] : ['--no-edit'];
    const newer = await offerNewerCopy(context, source, 'source');
    const outcome = await mergeInto(context, {
      line,
      source,
      strategy: intent.strategy,
      message,
      command: (options, makesCommit) => git('merge', ...options, ...(makesCommit ? wording : []), source.revision),
    });
    return { ...outcome, offers: [...(outcome.offers ?? []), ...newer] };
  },
};

/** Whichever side is not named is the branch being worked on. */
async function sidesOf(context: Context): Promise<{ into: Branch; source: Source }> {
  const { intent } = context;
  const target = intent.target ?? intent.branch;
  const current = intent.source ? undefined : requireCommits(await branchToChange(context, context.intent.branch));
  const into = await branchToChange(context, target);
  const source = await findSource(context, into, intent.source ?? current?.ref ?? String(current?.tip));
  if (into.ref ? source.ref !== into.ref : intent.source) return { into, source };
  if (target || !intent.source)
    throw askForBranch(context, into, 'source', `Which branch should I merge into ${into.name}?`);
  throw askForBranch(context, into, 'target', `Which branch should I merge ${into.name} into?`);
}
