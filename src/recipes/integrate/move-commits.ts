import type { Commit } from '../../git/commits.js';
import { branchRef, shortName } from '../../git/names.js';
import { freeRef, inventBranch, requireCommits, workingLine } from '../../request/branches.js';
import { areAtTip, describeCommits, requireOnLine, selectCommits } from '../../request/selection.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import { moveCommands } from '../shared/commands.js';
import { moveLine } from '../shared/move-line.js';

export const moveCommits = {
  async plan(context) {
    const { intent, draft } = context;
    const line = requireCommits(await workingLine(context, intent.branch ?? intent.source));
    const commits = await selectCommits(context, line);
    await requireOnLine(context, line, commits);
    const oldest = commits.at(-1) as Commit;
    const [base] = oldest.parents;
    if (!areAtTip(line, commits))
      throw new Refusal(`Those are not the newest commits on ${line.name}`, 'Ask for the last few commits.');
    if (!base)
      throw new Refusal(
        `That would take every commit off ${line.name}`,
        'Ask for fewer commits, or rename the branch.',
      );

    const name = intent.newName ?? intent.target;
    const target = name ? freeRef(context, branchRef(name)) : inventBranch(draft, '', oldest.subject);
    draft.setRef(target, line.tip);
    const summary = `move ${describeCommits(line, commits)} from ${line.name} to a new branch, ${shortName(target)}`;
    if (intent.switchTo && line.checkedOut && line.ref) {
      draft.head = target;
      draft.setRef(line.ref, base);
      return {
        summary: `${summary}, and switch to it`,
        commands: [
          git('switch', '-c', shortName(target)),
          git('branch', '--force', line.name, `HEAD~${commits.length}`),
        ],
      };
    }
    await moveLine(context, line, base);
    const from = line.checkedOut ? 'HEAD' : line.name;
    return {
      summary,
      commands: [
        git('branch', shortName(target), from),
        ...(await moveCommands(context, line, `${from}~${commits.length}`)),
      ],
      offers: line.checkedOut
        ? [{ label: 'Also switch to the new branch', instead: [{ ...intent, switchTo: true }] }]
        : [],
    };
  },
} satisfies Recipe;
