import { mergeBase } from '../../git/history.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import type { Context } from '../../request/context.js';
import { counted } from '../../text/phrases.js';
import { type Rebase, rebaseOnto } from '../integrate/rebasing.js';
import { isMerge } from '../integrate/source.js';
import type { Outcome } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { labelsLeftBehind } from '../shared/left-behind.js';
import { moveLine } from '../shared/move-line.js';
import { commitsToReplay, replay } from '../shared/replay.js';
import type { Step } from '../shared/step.js';

/** As `git rebase --rebase-merges`: what grew from the merge base moves to the new base, and keeps its shape. */
export async function rebaseKeepingMerges(context: Context, rebase: Rebase): Promise<Outcome> {
  const { repository } = context;
  const { line, onto, after, commands } = rebase;
  const upstream = after ?? onto.tip;
  const commits = await commitsToReplay(context, [line.tip], [upstream]);
  const base = commits.some(isMerge) ? await mergeBase(repository, line.tip, upstream) : null;
  if (!base) return rebaseOnto(context, rebase);

  const applied = await alreadyApplied(repository, upstream, line.tip);
  const { tip, rewritten } = await replay(context, {
    steps: commits.map((commit): Step => ({ commit, action: applied.has(commit.id) ? 'drop' : 'pick' })),
    onto: new Map([[base, onto.tip]]),
    names: { ours: onto.name, theirs: line.name },
    pause: { operation: 'rebase', line },
  });
  await moveLine(context, line, tip);
  return {
    summary: `rebase ${line.name} onto ${onto.name}, keeping its ${counted(commits.filter(isMerge).length, 'merge')}`,
    // Where a merge is made again, no option makes git settle a conflict as it was settled here.
    commands: context.sidesTaken.size > 0 ? undefined : await commandsOn(context, line, commands(['--rebase-merges'])),
    focus: [onto.tip],
    ...(await labelsLeftBehind(context, line, rewritten)),
  };
}
