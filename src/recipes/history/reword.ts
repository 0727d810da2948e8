import { messageText } from '../../git/commits.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { byId, describeCommit } from '../../resolvers/commits.js';
import { Question } from '../../resolvers/questions.js';
import { NO_SELECTION } from '../../resolvers/selection.js';
import { capped, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Outcome, Recipe } from '../recipe.js';
import { relabel } from './relabel.js';
import { concluded } from './rewrite.js';
import { commitsToEdit, oneOf } from './targets.js';

const LINES_SHOWN = 12;

export const reword = {
  async plan(context): Promise<Outcome> {
    const { intent } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const commit = oneOf(context, await commitsToEdit(context, line), 'I reword one commit at a time. Which one?');
    const old = messageText(commit).trim();
    const message = intent.message?.trim();
    if (!message) {
      throw new Question(`What should the message of ${describeCommit(commit)} be?`, [], {
        asks: 'message',
        blocks: [{ type: 'code', title: 'It is now:', lines: capped(old.split('\n'), LINES_SHOWN) }],
      });
    }
    if (message === old)
      throw new Refusal(`${describeCommit(commit)} has that message already.`, 'Give another, or name another commit.');

    const { rewrite, commands } = await relabel(context, line, [{ commit, message }]);
    const body = /\n\s*\n(.*)/s.exec(old)?.[1];
    const losesBody = body !== undefined && !message.includes('\n');
    if (losesBody) context.report.note('This replaces the whole message, the lines under its subject too.');
    const keepingBody = { ...intent, ...NO_SELECTION, commits: [byId(commit.id)], message: `${message}\n\n${body}` };
    return concluded(context, rewrite, {
      summary: `change the message of ${describeCommit(commit)} on ${line.name} to "${shortened(message.split('\n')[0] ?? '', 72)}"`,
      commands,
      offers: losesBody ? [{ label: 'Change only the subject line', instead: [keepingBody] }] : [],
    });
  },
} satisfies Recipe;
