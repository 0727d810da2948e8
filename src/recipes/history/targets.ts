import { type Commit, changesBetween } from '../../git/commits.js';
import { renamesAmong } from '../../git/renames.js';
import type { TreeChange } from '../../git/trees.js';
import { list } from '../../reply/blocks.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { decideCommit, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles, withoutExceptions } from '../../resolvers/files.js';
import { type Offer, Question } from '../../resolvers/questions.js';
import { requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { addedAndDeletedIn, type Direction, Ties } from '../../resolvers/ties.js';
import type { CommitSelection, FileSelection } from '../../specs/kinds.js';
import { capped, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { requireParentsKnown } from '../shared/replay.js';

const MOST_OPTIONS = 8;

/** The commits that a selection picks, newest first. Refuses any that is not on the branch. */
export async function commitsToEdit(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection | undefined,
): Promise<Commit[]> {
  const commits = await selectCommits(context, branch, selection);
  await requireOnBranch(context, branch, commits);
  for (const commit of commits) requireParentsKnown(context, commit);
  return commits;
}

/** False where a selection only narrows, so that a request's own default has to say where to start. */
export function saysWhichCommits({
  named,
  range,
  count,
  all,
  unpushed,
  author,
  since,
  until,
}: CommitSelection = {}): boolean {
  return Boolean(named || range || all || unpushed || author || since || until) || count !== undefined;
}

/** For an edit that fits one commit only. Asks where the request picked several. */
export function chooseOne(context: Context, commits: readonly Commit[], text: string): Commit {
  if (commits.length <= 1) return commits[0] as Commit;
  return decideCommit(context, 'one-commit', { text, commits: commits.slice(0, MOST_OPTIONS), label: describeCommit });
}

export const changesOf = ({ repository }: Context, commit: Commit): Promise<TreeChange[]> =>
  changesBetween(repository, commit.parents[0], commit.id);

export async function tiesOf(context: Context, commit: Commit, direction: Direction): Promise<Ties> {
  const changes = await changesOf(context, commit);
  return new Ties(await renamesAmong(context.repository, changes), addedAndDeletedIn(changes), direction);
}

/** Those of a commit's changes that the selection picks, with any that cannot be parted from them, as in a rename. */
export async function namedChanges(
  context: Context,
  commit: Commit,
  files: FileSelection,
  ties: Ties,
): Promise<TreeChange[]> {
  const changes = await changesOf(context, commit);
  const changed = changes.map(({ path }) => path);
  const known = [
    ...new Set([...changed, ...(await changesBetween(context.repository, null, commit.id)).map(({ path }) => path)]),
  ];
  const named =
    files.paths?.flatMap((name) => {
      const found = matchFiles(context, name, changed, known);
      if (found.length > 0) return found;
      throw new Refusal(
        `${describeCommit(commit)} does not change ${name}`,
        changed.length > 0 ? `Name another commit, or one of its files: ${joined(changed, 6)}` : 'Name another commit.',
      );
    }) ?? changed;
  const picked = new Set(withoutExceptions(context, files.except, named, { candidates: changed, known, ties }));
  if (picked.size === 0)
    throw new Refusal(`That leaves no file of ${describeCommit(commit)}`, 'Name fewer exceptions.');
  return changes.filter(({ path }) => picked.has(path));
}

/**
 * Asks for the request's `files`. The choices are `first`, then one for each file, which also changes the arguments
 * in `also`.
 */
export function whichFiles(
  text: string,
  files: readonly string[],
  { first = [], also }: { first?: Offer[]; also?: Offer['with'] } = {},
): Question {
  const offers = files
    .slice(0, MOST_OPTIONS)
    .map((file) => ({ label: file, with: { ...also, files: { paths: [file] } } }));
  const others = files.slice(MOST_OPTIONS);
  return new Question(text, [...first, ...offers], {
    asks: 'files',
    blocks: others.length > 0 ? [list('Or name one of these:', capped(others, MOST_OPTIONS))] : [],
  });
}
