import { type Commit, readCommits } from '../git/commits.js';
import { listCommits } from '../git/history.js';
import { trackedPaths } from '../git/index-file.js';
import { isTag, type ObjectId, type RefName, shortId, shortName } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import { readStatus } from '../git/status.js';
import type { LanguageContext, ListsNeeded } from '../language/understanding.js';
import type { Discussed } from '../resolvers/context.js';
import type { Draft } from '../workspace/view/draft.js';
import { commandOf, inProgress } from '../workspace/view/in-progress.js';
import type { Surroundings } from './messages.js';

const RECENT_COMMITS = 40;
// With more branches than this, other branches' subjects are skipped, as the walk would slow the preview.
const MOST_BRANCHES = 200;

type Names = LanguageContext & Pick<Surroundings, 'branches' | 'tags'>;

/** The repository's real names and state, which keep a branch or a file from being read as a verb. */
export async function namesIn(draft: Draft, subject: Discussed): Promise<Names> {
  const refs = [...draft.refs.keys()];
  const branch = branchInView(draft, subject);
  const paused = await inProgress(draft);
  return {
    branches: refs.filter((ref) => !isTag(ref)).map(shortName),
    tags: refs.filter(isTag).map(shortName),
    remotes: draft.remotes.names,
    currentBranch: branch && shortName(branch),
    // People speak of a paused `git am` as they do of a rebase.
    inProgress: (paused === 'am' ? 'rebase' : paused) ?? (subject.bisection && 'bisect'),
  };
}

/** What the words could name or describe. A damaged branch must not keep a request about another from being heard. */
export async function listsIn(draft: Draft, subject: Discussed, needed: ListsNeeded): Promise<LanguageContext> {
  if (needed === 'none') return {};
  const [files, status, commits, stashes] = await Promise.all([
    needed === 'all' ? filesIn(draft, subject).catch(() => undefined) : undefined,
    needed === 'all' && draft.workingCopy && readStatus(draft.repository).catch(() => undefined),
    recentCommitsIn(draft, subject).catch((): Commit[] => []),
    stashTitlesIn(draft).catch(() => undefined),
  ]);
  const changed = status ? [...status.staged.keys(), ...status.unstaged.keys(), ...status.conflicted] : undefined;
  return {
    files,
    changed,
    untracked: status ? [...status.untracked] : [],
    subjects: commits.map((commit) => commit.subject),
    authors: commits.map(({ author }) => author.name),
    stashes,
  };
}

async function filesIn(draft: Draft, subject: Discussed): Promise<readonly string[]> {
  if (!draft.hosted) return trackedPaths(draft.repository);
  const tip = tipInView(draft, subject);
  return tip ? draft.repository.records(['ls-tree', '-r', '-z', '--name-only', tip]) : [];
}

/** The newest commits on the current branch, and on the other branches taken together. */
async function recentCommitsIn(draft: Draft, subject: Discussed): Promise<Commit[]> {
  const { repository } = draft;
  const tip = tipInView(draft, subject);
  const others = draft.branches.length > MOST_BRANCHES ? [] : draft.branches.map((ref) => draft.refs.get(ref));
  const walks = [[tip], others.filter((id) => id !== tip)].map((from) =>
    listCommits(repository, { from, limit: RECENT_COMMITS }),
  );
  const commits = await readCommits(repository, [...new Set((await Promise.all(walks)).flat())]);
  return commits.filter(({ parents }) => parents.length < 2);
}

/** Only the messages that the user gave: git's own "WIP on main" says nothing of what a stash holds. */
async function stashTitlesIn({ workingCopy }: Draft): Promise<string[]> {
  const stashes = (await workingCopy?.stashes()) ?? [];
  return stashes.map(({ message }) => /^On [^:]+: (.+)/.exec(message)?.[1] ?? '');
}

function tipInView(draft: Draft, subject: Discussed): ObjectId | null {
  const branch = branchInView(draft, subject);
  return (branch && draft.refs.get(branch)) ?? draft.headCommit;
}

function branchInView({ hosted, head }: Draft, subject: Discussed): RefName | undefined {
  if (hosted) return subject.branch;
  return isOnBranch(head) ? head : undefined;
}

export async function surroundingsOf(draft: Draft, subject: Discussed): Promise<Surroundings> {
  const { branches, tags, currentBranch, inProgress: heard } = await namesIn(draft, subject);
  const paused = (await inProgress(draft)) ?? heard;
  const position = currentBranch ?? (isOnBranch(draft.head) ? null : shortId(draft.head));
  return {
    position,
    inProgress: paused ? commandOf(paused) : null,
    branches,
    tags,
    files: [...(await filesIn(draft, subject))],
  };
}
