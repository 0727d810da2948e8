import type { Forge, PullRequest } from '../../forge/forge.js';
import { type Commit, messageText, readCommit, readCommits } from '../../git/commits.js';
import { firstParents, listCommits } from '../../git/history.js';
import { type ObjectId, shortId } from '../../git/names.js';
import { Refusal } from '../../text/problem.js';
import type { Context } from '../context.js';
import { fetchHead } from './fetch.js';
import { latestOf } from './find.js';

/** Newest first, and never empty. */
export type Commits = [Commit, ...Commit[]];

/** What merging put on the base: the merge commit, the squashed commit, or each of the rebased ones. */
export async function landedCommits(context: Context, forge: Forge, pull: PullRequest): Promise<Commits> {
  const { repository } = context;
  if (!pull.mergeCommit || !(await repository.objects.info(pull.mergeCommit)))
    throw new Refusal(
      `I cannot find the commit that merged #${pull.number} on ${pull.base}`,
      'That branch may have been rewritten or deleted since. Say "log" to look, and name the commits instead.',
    );
  const newest = await readCommit(repository, pull.mergeCommit);
  if (newest.parents.length > 1) return [newest];
  const listed = await forge.commitsOf(pull.number);
  if (!listed.some(({ id }) => id === pull.headCommit))
    throw new Refusal(
      `GitHub does not list every commit of #${pull.number}, so I cannot tell where it begins on ${pull.base}`,
      `Name its commits as a range instead. It ends at ${shortId(newest.id)}`,
    );
  if (listed.length < 2 || !listed.some(({ message }) => message.trim() === messageText(newest).trim()))
    return [newest];

  await fetchHead(context, pull.number, pull.headCommit);
  let originals = await readCommits(
    repository,
    listed.map(({ id }) => id),
  );
  const rebased: Commit[] = [];
  // A rebase leaves out merges and commits that change nothing, so some originals may have no copy.
  for (const commit of await firstParents(repository, newest.id, originals.length)) {
    const position = originals.findLastIndex((original) => isCopyOf(original, commit));
    if (position < 0) break;
    rebased.push(commit);
    originals = originals.slice(0, position);
  }
  return [newest, ...rebased.slice(1)];
}

/** A rebase keeps the message and the time of writing. The message alone could be anyone's "Fix typo". */
function isCopyOf(original: Commit, commit: Commit): boolean {
  return original.author.time === commit.author.time && messageText(original).trim() === messageText(commit).trim();
}

/** The commits of a pull request that is not merged, which its base lacks. */
export async function proposedCommits(context: Context, pull: PullRequest): Promise<Commits> {
  const { repository } = context;
  await fetchHead(context, pull.number, pull.headCommit);
  const walk = { from: [pull.headCommit], not: [baseTip(context, pull)], oldestFirst: true };
  const [newest, ...older] = await readCommits(repository, (await listCommits(repository, walk)).reverse());
  if (newest) return [newest, ...older];
  throw new Refusal(`#${pull.number} has no commits that ${pull.base} lacks.`, `See it at ${pull.url}`);
}

export function baseTip(context: Context, pull: PullRequest): ObjectId {
  const tip = context.draft.refs.get(latestOf(context, pull.base));
  if (tip) return tip;
  throw new Refusal(`The base of #${pull.number}, ${pull.base}, no longer exists.`, `See it at ${pull.url}`);
}
