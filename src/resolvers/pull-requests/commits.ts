import type { Forge, PullRequest } from '../../forge/forge.js';
import { type Commit, messageText, readCommit, readCommits } from '../../git/commits.js';
import { firstParents, listCommits, mergeBase } from '../../git/history.js';
import { type ObjectId, shortId } from '../../git/names.js';
import type { NamedPullRequest } from '../../specs/kinds.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { describeCommit } from '../commits.js';
import type { Context } from '../context.js';
import { fetchBranches, fetchHead } from './fetch.js';
import { askHost, findInHistory, latestOf, notePullRequest } from './find.js';

/** Newest first, and never empty. */
type Commits = [Commit, ...Commit[]];

export interface PullRequestCommits {
  number: number;
  /** The branch that it was, or is to be, merged into. */
  base: string;
  isMerged: boolean;
  /** What merging it put on its base. Until it is merged, those of its commits that the base lacks. */
  commits: Commits;
  /** The newest of its own commits, which a log starts at: a merge commit's second parent, else `commits[0]`. */
  tip: ObjectId;
  /** The commit to compare `commits[0]` with. A function, because it refuses in a clone that is too shallow. */
  start(): Promise<ObjectId>;
}

interface Options {
  /** The branch whose history is searched where there is no host to ask. By default, the default branch. */
  branch?: string;
  /** Called before the commits of an unmerged pull request are fetched, so that a request can refuse it. */
  onUnmerged?(pull: PullRequest): void;
}

/** The commits that a pull request stands for. */
export async function pullRequestCommits(
  context: Context,
  pullRequest: NamedPullRequest,
  { branch, onUnmerged }: Options = {},
): Promise<PullRequestCommits> {
  const { forge, repository, report } = context;
  const { number } = pullRequest;
  const found = (base: string, commits: Commits, unmergedInto?: ObjectId): PullRequestCommits => ({
    number,
    base,
    isMerged: !unmergedInto,
    commits,
    tip: (unmergedInto ? undefined : commits[0].parents[1]) ?? commits[0].id,
    async start() {
      const start = unmergedInto
        ? await mergeBase(repository, unmergedInto, commits[0].id)
        : commits.at(-1)?.parents[0];
      if (start) return start;
      throw new Refusal(
        `I cannot see where #${number} parts from ${base}`,
        'In a shallow clone, run `git fetch --unshallow`, then ask again.',
      );
    },
  });

  if (!forge) {
    const { commit, base } = await findInHistory(context, pullRequest, branch);
    report.mention({ kind: 'pull_request', text: `#${number}`, number });
    report.note(`Going by its message, pull request #${number} is ${describeCommit(commit)}`);
    return found(base, [commit]);
  }
  const pull = await askHost(forge, pullRequest);
  await fetchBranches(context, [pull.base]);
  if (pull.state === 'merged') {
    const commits = await landedCommits(context, forge, pull);
    notePullRequest(context, pull, howMerged(commits));
    return found(pull.base, commits);
  }
  notePullRequest(context, pull);
  onUnmerged?.(pull);
  return found(pull.base, await proposedCommits(context, pull), baseTip(context, pull));
}

function howMerged(commits: Commits): string {
  if (commits.length > 1) return `by rebase, as ${counted(commits.length, 'commit')}`;
  return commits[0].parents.length > 1 ? 'with a merge commit' : 'as one commit';
}

/** What merging put on the base: the merge commit, the squashed commit, or each of the rebased ones. */
async function landedCommits(context: Context, forge: Forge, pull: PullRequest): Promise<Commits> {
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
async function proposedCommits(context: Context, pull: PullRequest): Promise<Commits> {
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
