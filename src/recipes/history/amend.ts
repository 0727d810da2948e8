import type { Commit, Signature } from '../../git/commits.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { NeedsCheckout, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { describeCommits } from '../../resolvers/selection.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Outcome, Recipe } from '../recipe.js';
import { signatureFor } from '../shared/identity.js';
import { amendFiles } from './amend-files.js';
import { type Label, nameAndEmail, relabel } from './relabel.js';
import { reword } from './reword.js';
import { concluded } from './rewrite.js';
import { commitsToEdit, oneOf } from './targets.js';

export const amend: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const copy = line.checkedOut ? draft.workingCopy : null;
    // With an author, "all" is about the commits; otherwise it is about the files.
    const namesWork = intent.files || intent.except || intent.area || intent.untracked;
    if (intent.author && !namesWork) return changeAuthor(context, line);
    if (intent.message && !namesWork && !intent.all && !(copy && (await statusOf(draft, copy)).staged.size > 0))
      return reword.plan(context);
    if (!copy) throw noFilesHere(context, line);

    const commits = await commitsToEdit(context, line, { all: undefined });
    const commit = oneOf(context, commits, 'Which commit should the changes go into?');
    const author = intent.author ? { ...commit.author, ...(await identity(context, intent.author)) } : undefined;
    return amendFiles(context, copy, line, { commit, author, message: intent.message });
  },
};

async function changeAuthor(context: Context, line: BranchWithCommits): Promise<Outcome> {
  const { author: who = 'me', message } = context.intent;
  const wanted = await identity(context, who);
  // Commits under a wrong address are the user's own, although they do not look it.
  const picked = await commitsToEdit(context, line, { mine: undefined, author: undefined });
  const commits = message ? [oneOf(context, picked, 'Which commit is that message for?')] : picked;
  const labels = commits
    .map((commit) => ({ commit, message, author: { ...commit.author, ...wanted } }))
    .filter(({ commit, author }) => message || nameAndEmail(author) !== nameAndEmail(commit.author));
  if (labels.length === 0) {
    throw new Question(
      `The author of ${describeCommits(line, commits)} is ${nameAndEmail((commits[0] as Commit).author)} already.\nWho should it be? Give it as Name <email>`,
      [],
      { asks: 'author' },
    );
  }
  const { rewrite, commands } = await relabel(context, line, labels satisfies Label[]);
  const what = describeCommits(
    line,
    labels.map(({ commit }) => commit),
  );
  const authors = joined([...new Set(labels.map(({ author }) => nameAndEmail(author)))]);
  return concluded(context, rewrite, {
    summary: `change the author of ${what} on ${line.name} to ${authors}${message ? ', with the new message' : ''}`,
    commands,
  });
}

/** "Name <email>", either half, or "me". A half that is not given stays as each commit has it. */
async function identity(context: Context, who: string): Promise<Partial<Signature>> {
  if (who.toLowerCase() === 'me') {
    const { name, email } = await signatureFor(context, 'author');
    return { name, email };
  }
  const [written = '', bracketed, bare] = /<([^<>\s]+)>|([^<>\s]+@[^<>\s]+)/.exec(who) ?? [];
  const [name, email] = [who.replace(written, '').trim(), bracketed ?? bare];
  if (/[<>\p{Cc}]/u.test(name) || !(name || email))
    throw new Question('Git cannot record that as an author. Give it as Name <email>', [], { asks: 'author' });
  return { ...(name && { name }), ...(email && { email }) };
}

function noFilesHere({ draft, intent }: Context, line: BranchWithCommits): Error {
  if (!draft.hosted) {
    return new RefusalWithOffers(`Your uncommitted changes are not on ${line.name}`, 'Switch to it first.', [
      { label: `Switch to ${line.name}, then do it`, instead: [{ name: 'switch_branch', branch: line.name }, intent] },
    ]);
  }
  const commands = [
    ...(intent.files ? [git('add', ...pathspecs(intent.files))] : []),
    git('commit', '--amend', ...(intent.all ? ['--all'] : []), '--no-edit'),
  ];
  return new NeedsCheckout(commands);
}
