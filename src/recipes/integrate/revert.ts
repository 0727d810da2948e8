import { messageBytes } from '../../git/commits.js';
import { abbreviated } from '../../git/names.js';
import { requireCommits, workingLine } from '../../request/branches.js';
import { findCommit } from '../../request/commits.js';
import { describeCommits, requireOnLine, selectCommits } from '../../request/selection.js';
import { counted, notHonoured } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import { sideFlags } from '../conflict/settle.js';
import type { Recipe } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { moveLine } from '../shared/move-line.js';
import { replay } from '../shared/replay.js';

export const revert: Recipe = {
  async plan(context) {
    const { intent } = context;
    const line = requireCommits(await workingLine(context));
    // "Revert to v1" cancels everything after v1.
    const range = intent.at && {
      from: { by: 'revision' as const, text: (await findCommit(context, line, intent.at)).id },
      inclusive: false,
    };
    const commits = await selectCommits({ ...context, intent: range ? { ...intent, range } : intent }, line);
    await requireOnLine(context, line, commits);

    const message = intent.message === undefined ? undefined : messageBytes(intent.message);
    const steps = commits.map((commit) => ({ commit, action: 'revert' as const, message }));
    const { tip, emptied } = await replay(context, {
      steps,
      onto: line.tip,
      names: { ours: line.name, theirs: 'the revert' },
      pause: { operation: 'revert', line },
    });
    const what = describeCommits(line, commits);
    if (tip === line.tip)
      throw new Refusal(
        `There is nothing to revert: ${line.name} no longer has the changes of ${what}`,
        'Say "log" to see what undid them.',
      );
    await moveLine(context, line, tip);

    const reverted = commits.filter((commit) => !emptied.includes(commit));
    const merges = reverted.some(({ parents }) => parents.length > 1);
    if (merges)
      context.notes.push(
        'Git will still count the merged commits as merged. To bring them back later, revert this revert.',
      );
    const cites =
      intent.message === undefined && !context.draft.hosted && context.draft.config.flag('revert.reference');
    if (cites) context.notes.push(notHonoured('revert.reference', "the message has git's usual form."));
    const flags = [...(cites ? ['--no-reference'] : []), ...(merges ? ['-m', '1'] : []), ...sideFlags(context)];
    const ids = reverted.map(({ id }) => abbreviated(id));
    const commands =
      intent.message === undefined
        ? [git('revert', '--no-edit', ...flags, ...ids)]
        : ids.flatMap((id) => [git('revert', '--no-commit', ...flags, id), git('commit', '-m', intent.message ?? '')]);
    return {
      summary: `add ${reverted.length === 1 ? 'a commit' : counted(reverted.length, 'commit')} to ${line.name} that ${reverted.length === 1 ? 'reverts' : 'revert'} ${describeCommits(line, reverted)}`,
      commands: await commandsOn(context, line, commands),
      focus: commits.map(({ id }) => id),
    };
  },
};
