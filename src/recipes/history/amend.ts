import type { Commit, Signature } from '../../git/commits.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { describeCommits } from '../../resolvers/selection.js';
import { namesChanges } from '../../specs/history.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Handler, Outcome } from '../recipe.js';
import { signatureFor } from '../shared/identity.js';
import { amendFiles } from './amend-files.js';
import { editMetadata, nameAndEmail } from './metadata.js';
import { reword } from './reword.js';
import { withOtherRefs } from './rewrite.js';
import { chooseOne, commitsToEdit } from './targets.js';

export const amend: Handler<'amend'> = async (context, args, workingCopy) => {
  const { commits, message, author: who } = args;
  const branch = requireCommits(await branchToChange(context, args.branch));
  const copy = branch.checkedOut ? workingCopy : null;
  if (!namesChanges(args)) {
    if (who) return changeAuthor(context, branch, who, args);
    if (message && !(copy && (await statusOf(context.draft, copy)).staged.size > 0)) return reword(context, args, copy);
  }
  if (!copy)
    throw new RefusalWithOffers(`Your uncommitted changes are not on ${branch.name}`, 'Switch to it first.', [
      {
        label: `Switch to ${branch.name}, then do it`,
        first: [{ name: 'switch_branch', args: { branch: branch.name } }],
      },
    ]);

  const picked = await commitsToEdit(context, branch, commits);
  const commit = chooseOne(context, picked, 'Which commit should the changes go into?');
  const author = who ? { ...commit.author, ...(await identity(context, who)) } : undefined;
  return amendFiles(context, copy, branch, { commit, author, message }, args);
};

async function changeAuthor(
  context: Context,
  branch: BranchWithCommits,
  who: string,
  { commits: selection, message }: Args<'amend'>,
): Promise<Outcome> {
  const wanted = await identity(context, who);
  const picked = await commitsToEdit(context, branch, selection);
  const commits = message ? [chooseOne(context, picked, 'Which commit is that message for?')] : picked;
  const edits = commits
    .map((commit) => ({ commit, message, author: { ...commit.author, ...wanted } }))
    .filter(({ commit, author }) => message || nameAndEmail(author) !== nameAndEmail(commit.author));
  if (edits.length === 0) {
    throw new Question(
      `The author of ${describeCommits(branch, commits)} is ${nameAndEmail((commits[0] as Commit).author)} already.\nWho should it be? Give it as Name <email>`,
      [],
      { asks: 'author' },
    );
  }
  const { rewrite, commands } = await editMetadata(context, branch, edits);
  const what = describeCommits(
    branch,
    edits.map(({ commit }) => commit),
  );
  const authors = joined([...new Set(edits.map(({ author }) => nameAndEmail(author)))]);
  return withOtherRefs(context, rewrite, {
    summary: `change the author of ${what} on ${branch.name} to ${authors}${message ? ', with the new message' : ''}`,
    commands,
  });
}

/** "Name <email>", either of the two, or "me". What is not given stays as each commit has it. */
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
