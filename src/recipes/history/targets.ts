import { type Commit, changesBetween } from '../../git/commits.js';
import { renamesAmong } from '../../git/renames.js';
import type { TreeChange } from '../../git/trees.js';
import type { Details } from '../../language/intent.js';
import { list } from '../../reply/blocks.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { decideCommit, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles, withoutExceptions } from '../../resolvers/files.js';
import { type Offer, Question } from '../../resolvers/questions.js';
import { requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { type Direction, Ties, turnoverOf } from '../../resolvers/ties.js';
import { capped, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { commitsIn } from '../../translation/selections.js';
import { requireParentsKnown } from '../shared/replay.js';

const MOST_OPTIONS = 8;

/** The commits of the line that the request means, newest first. `details` stand in for the request's own. */
export async function commitsToEdit(
  context: Context,
  line: BranchWithCommits,
  details: Details = {},
): Promise<Commit[]> {
  const intent = { ...context.intent, ...details };
  const commits = await selectCommits(
    context,
    line,
    commitsIn(intent.name === 'amend' ? { ...intent, author: undefined } : intent),
  );
  await requireOnBranch(context, line, commits);
  for (const commit of commits) requireParentsKnown(context, commit);
  return commits;
}

/** For an edit that fits one commit only. Asks where the request picked several. */
export function oneOf(context: Context, commits: readonly Commit[], text: string): Commit {
  if (commits.length <= 1) return commits[0] as Commit;
  return decideCommit(context, 'one-commit', { text, commits: commits.slice(0, MOST_OPTIONS), label: describeCommit });
}

export const changesOf = ({ repository }: Context, commit: Commit): Promise<TreeChange[]> =>
  changesBetween(repository, commit.parents[0], commit.id);

export async function tiesOf(context: Context, commit: Commit, direction: Direction): Promise<Ties> {
  const changes = await changesOf(context, commit);
  return new Ties(await renamesAmong(context.repository, changes), turnoverOf(changes), direction);
}

/** Those of a commit's changes that the request's `files` and `except` pick, with what is tied to them. */
export async function namedChanges(context: Context, commit: Commit, ties: Ties): Promise<TreeChange[]> {
  const changes = await changesOf(context, commit);
  const changed = changes.map(({ path }) => path);
  const known = [
    ...new Set([...changed, ...(await changesBetween(context.repository, null, commit.id)).map(({ path }) => path)]),
  ];
  const named =
    context.intent.files?.flatMap((name) => {
      const found = matchFiles(context, name, changed, known);
      if (found.length > 0) return found;
      throw new Refusal(
        `${describeCommit(commit)} does not change ${name}`,
        changed.length > 0 ? `Name another commit, or one of its files: ${joined(changed, 6)}` : 'Name another commit.',
      );
    }) ?? changed;
  const picked = new Set(
    withoutExceptions(context, context.intent.except, named, { candidates: changed, known, ties }),
  );
  if (picked.size === 0)
    throw new Refusal(`That leaves no file of ${describeCommit(commit)}`, 'Name fewer exceptions.');
  return changes.filter(({ path }) => picked.has(path));
}

/** Asks for the request's `files`, with the likely ones as choices. */
export function whichFiles({ intent }: Context, text: string, files: readonly string[], first: Offer[] = []): Question {
  const offers = files.slice(0, MOST_OPTIONS).map((file) => ({ label: file, instead: [{ ...intent, files: [file] }] }));
  const others = files.slice(MOST_OPTIONS);
  return new Question(text, [...first, ...offers], {
    asks: 'files',
    blocks: others.length > 0 ? [list('Or name one of these:', capped(others, MOST_OPTIONS))] : [],
  });
}
