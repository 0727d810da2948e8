import { messageText } from '../../git/commits.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import { Question } from '../../resolvers/questions.js';
import { byRevision } from '../../specs/kinds.js';
import { capped, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Handler } from '../recipe.js';
import { editMetadata } from './metadata.js';
import { withOtherRefs } from './rewrite.js';
import { chooseOne, commitsToEdit } from './targets.js';

const LINES_SHOWN = 12;

export const reword: Handler<'reword'> = async (context, args) => {
  const branch = requireCommits(await branchToChange(context, args.branch));
  const commit = chooseOne(
    context,
    await commitsToEdit(context, branch, args.commits),
    'I reword one commit at a time. Which one?',
  );
  const old = messageText(commit).trim();
  const message = args.message?.trim();
  if (!message) {
    throw new Question(`What should the message of ${describeCommit(commit)} be?`, [], {
      asks: 'message',
      blocks: [{ type: 'code', title: 'It is now:', lines: capped(old.split('\n'), LINES_SHOWN) }],
    });
  }
  if (message === old)
    throw new Refusal(`${describeCommit(commit)} has that message already.`, 'Give another, or name another commit.');

  const { rewrite, commands } = await editMetadata(context, branch, [{ commit, message }]);
  const body = /\n\s*\n(.*)/s.exec(old)?.[1];
  const losesBody = body !== undefined && !message.includes('\n');
  if (losesBody) context.report.note('This replaces the whole message, the lines under its subject too.');
  const keepingBody = { commits: { named: [byRevision(commit.id)] }, message: `${message}\n\n${body}` };
  return withOtherRefs(context, rewrite, {
    summary: `change the message of ${describeCommit(commit)} on ${branch.name} to "${shortened(message.split('\n')[0] ?? '', 72)}"`,
    commands,
    offers: losesBody ? [{ label: 'Change only the subject line', with: keepingBody }] : [],
  });
};
