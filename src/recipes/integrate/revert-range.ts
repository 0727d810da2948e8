import { isAncestor } from '../../git/history.js';
import { requireCommits, workingLine } from '../../request/branches.js';
import { byId, describeCommit, findCommit } from '../../request/commits.js';
import type { Context } from '../../request/context.js';
import { requireOnLine } from '../../request/selection.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Outcome, Recipe } from '../recipe.js';
import { addedSince, followsFirstParents, revertCommands, revertSteps } from '../shared/added-commits.js';
import { commandsOn } from '../shared/commands.js';
import { moveLine } from '../shared/move-line.js';
import { replay } from '../shared/replay.js';
import { revert } from './revert.js';

/** `revert`, and also a range or "revert to" whose start lies behind a merge's second parent, as after a pull. */
export const revertAlongAnyParent: Recipe = {
  async plan(context) {
    return (await revertRange(context)) ?? (revert as Extract<Recipe, { plan: unknown }>).plan(context);
  },
};

async function revertRange(context: Context): Promise<Outcome | undefined> {
  const { intent, repository, subject } = context;
  const range = intent.at ? { from: intent.at, to: undefined, inclusive: false } : intent.range;
  if (!range || range.inclusive || intent.commits) return undefined;
  const line = requireCommits(await workingLine(context));
  const from = await findCommit(context, line, range.from);
  const to = await findCommit(context, line, range.to ?? byId(line.tip));
  const added = (await isAncestor(repository, from.id, to.id)) ? await addedSince(context, from.id, to.id) : [];
  if (followsFirstParents(added)) return undefined;
  await requireOnLine(context, line, [to]);

  const { tip, emptied } = await replay(context, {
    steps: await revertSteps(context, added),
    onto: line.tip,
    names: { ours: line.name, theirs: 'the revert' },
    // Git's to-do list has one mainline for all its steps, so only a lone revert can be handed over to it.
    pause: added.length === 1 ? { operation: 'revert', line } : undefined,
  });
  const what = `what ${describeCommit(to)} added to ${describeCommit(from)}`;
  if (tip === line.tip)
    throw new Refusal(
      `There is nothing to revert: ${line.name} no longer has ${what}`,
      'Say "log" to see what undid it.',
    );
  await moveLine(context, line, tip);
  subject.commit = to.id;
  const reverted = added.filter(({ commit }) => !emptied.includes(commit));
  return {
    summary: `add ${counted(reverted.length, 'commit')} to ${line.name}, to revert ${what}`,
    commands: await commandsOn(context, line, revertCommands(context, reverted, intent.message)),
    focus: added.map(({ commit }) => commit.id),
  };
}
