import { type Commit, readCommit, readCommits } from '../../git/commits.js';
import { deletionsIn } from '../../git/deletions.js';
import { listCommits } from '../../git/history.js';
import { isSafePath, type ObjectId, type RepoPath } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import { entriesAt } from '../../git/trees.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { decideCommit, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles } from '../../resolvers/files.js';
import { Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { byRevision } from '../../specs/kinds.js';
import { ago, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { describeFiles, filesOfCommit } from './changed-files.js';

/** Files, and the commit to take them from; null stands for the staging area. */
export interface Version {
  from: Commit | null;
  paths: RepoPath[];
}

/** On a branch that is not checked out, only `tracked` has any files. */
export interface CurrentFiles {
  /** Committed or staged, whether or not they are on disk. */
  tracked: RepoPath[];
  untracked: RepoPath[];
  /** Gone from disk, but still in the staging area. */
  missing: ReadonlySet<RepoPath>;
  /** Their deletion is staged. */
  removed: ReadonlySet<RepoPath>;
  /** Committed, and changed since. */
  edited: ReadonlySet<RepoPath>;
}

const MOST_OPTIONS = 6;
// A full path is looked for in all of history; anything vaguer has to read each commit.
const MOST_COMMITS_READ = 5000;

/** What a name means in a commit, or in its parent where that commit is the one that deleted it. */
export async function versionAt(
  context: Context,
  name: string,
  commit: Commit,
  current: CurrentFiles,
): Promise<Version> {
  const [parent] = commit.parents;
  const [there, before] = [
    [...(await filesOfCommit(context, commit.id)).keys()],
    [...(await filesOfCommit(context, parent)).keys()],
  ];
  const known = [...there, ...before, ...current.tracked, ...current.untracked];
  const paths = matchFiles(context, name, there, known);
  if (paths.length > 0) return { from: commit, paths };
  const deleted = matchFiles(context, name, before, known);
  if (!parent || deleted.length === 0) {
    throw new RefusalWithOffers(
      `There is no ${name} in ${describeCommit(commit)}`,
      'Name another commit, or look at its history.',
      [{ label: `Show the history of ${name}`, instead: [{ name: 'log', args: { files: { paths: [name] } } }] }],
    );
  }
  context.report.note(`${describeCommit(commit)} deleted ${describeFiles(deleted)}, so I use the commit before it.`);
  return { from: await readCommit(context.repository, parent), paths: deleted };
}

/** With no commit named, a deleted file comes back and an edited one returns to the last commit. For any other, it asks. */
export async function likelyVersions(
  context: Context,
  branch: BranchWithCommits,
  name: string,
  current: CurrentFiles,
): Promise<Version[]> {
  const { repository } = context;
  const existing = [...current.tracked, ...current.untracked];
  const places = [repository.location.prefix + name, name]
    .map((place) => place.replace(/^\.\/|\/+$/g, ''))
    .filter(isSafePath) as RepoPath[];
  const isAt = (files: RepoPath[]): boolean =>
    files.some((path) => places.some((place) => path === place || path.startsWith(`${place}/`)));
  const isHere = isAt(existing);
  const deletions = isHere ? new Map<RepoPath, ObjectId>() : await deletionsOn(context, branch, places);
  const tracked = new Set(current.tracked);
  // The exact name on another branch or in a stash is likelier to be meant than a similar name here.
  if (!isHere && !isAt([...deletions.keys()])) await offerOtherPlaces(context, name, places);
  const paths = matchOrGiveUp(context, name, [...new Set([...existing, ...deletions.keys()])]);

  const lost = await uncommittedDeletions(context, branch, current, paths);
  if (lost.length > 0) return lost;
  const deleted = paths.filter((path) => deletions.has(path) && !tracked.has(path));
  if (deleted.length > 0) return [await beforeDeletion(context, deletions, deleted)];
  const edited = paths.filter((path) => current.edited.has(path));
  if (edited.length > 0) return [{ from: await readCommit(repository, branch.tip), paths: edited }];
  return [
    await askForVersion(
      context,
      branch,
      name,
      paths.filter((path) => tracked.has(path)),
    ),
  ];
}

/** Those of `paths` that have been deleted since the last commit. */
export async function uncommittedDeletions(
  { repository }: Context,
  branch: BranchWithCommits,
  { missing, removed }: CurrentFiles,
  paths: readonly RepoPath[],
): Promise<Version[]> {
  return [
    { from: null, paths: paths.filter((path) => missing.has(path)) },
    { from: await readCommit(repository, branch.tip), paths: paths.filter((path) => removed.has(path)) },
  ].filter((version) => version.paths.length > 0);
}

/** The files that the branch's commits have deleted, most recent first. */
export async function deletedFiles(
  context: Context,
  branch: BranchWithCommits,
  { tracked }: CurrentFiles,
): Promise<RepoPath[]> {
  const here = new Set(tracked);
  return [...(await deletionsOn(context, branch, [])).keys()].filter((path) => !here.has(path));
}

export function askWhichFile(deleted: readonly RepoPath[]): Question {
  const offers = deleted
    .slice(0, MOST_OPTIONS)
    .map((path) => ({ label: `Bring back ${path}`, with: { files: { paths: [path] } } }));
  const hint = offers.length > 0 ? ' These were deleted most recently.' : '';
  return new Question(`Which file or folder should I restore?${hint}`, offers, { asks: 'files' });
}

async function deletionsOn(
  { repository }: Context,
  { tip }: BranchWithCommits,
  paths: RepoPath[],
): Promise<Map<RepoPath, ObjectId>> {
  const touching = paths.length > 0 ? await listCommits(repository, { from: [tip], paths }) : [];
  return deletionsIn(
    repository,
    touching.length > 0 ? touching : await listCommits(repository, { from: [tip], limit: MOST_COMMITS_READ }),
  );
}

/** A folder comes back as it last was, without the files that had left it earlier. */
async function beforeDeletion(
  { repository, report }: Context,
  deletions: ReadonlyMap<RepoPath, ObjectId>,
  deleted: readonly RepoPath[],
): Promise<Version> {
  const wanted = new Set(deleted);
  const newest = [...deletions].find(([path]) => wanted.has(path))?.[1] as ObjectId;
  const commit = await readCommit(repository, newest);
  report.note(`It was deleted ${ago(commit.committer.time)} by ${commit.author.name}, in ${describeCommit(commit)}`);
  const earlier = deleted.filter((path) => deletions.get(path) !== newest);
  if (earlier.length > 0) report.note(`Deleted earlier, and not brought back: ${joined(earlier)}`);
  return {
    from: await readCommit(repository, commit.parents[0] as ObjectId),
    paths: deleted.filter((path) => deletions.get(path) === newest),
  };
}

async function askForVersion(
  context: Context,
  branch: BranchWithCommits,
  name: string,
  paths: RepoPath[],
): Promise<Version> {
  const { repository } = context;
  const ids =
    paths.length > 0 ? await listCommits(repository, { from: [branch.tip], paths, limit: MOST_OPTIONS + 1 }) : [];
  if (ids.length === 0)
    throw neverCommitted(context, `${name} has never been committed, so git has no earlier version of it.`);
  const earlier = await readCommits(repository, ids.slice(1));
  if (earlier.length === 0)
    throw neverCommitted(context, `${name} is as it was committed, and ${branch.name} has no other version of it.`);
  const from = decideCommit(context, `version:${name}`, {
    text: `${name} is as it was last committed. Which earlier version do you want?`,
    commits: earlier,
    label: (commit) => `As of ${describeCommit(commit)}, ${ago(commit.committer.time)}`,
  });
  const entries = await entriesAt(repository.objects, from.tree, paths);
  return { from, paths: paths.filter((path) => entries.get(path)) };
}

/** Asks where another branch, a stash or a commit that was left behind has the path. */
async function offerOtherPlaces({ draft, repository }: Context, name: string, paths: RepoPath[]): Promise<void> {
  if (paths.length === 0) return;
  const copy = draft.workingCopy;
  const stashes = await readCommits(
    repository,
    ((await copy?.stashes()) ?? []).map(({ id }) => id),
  );
  const visited = copy ? await readReflog(repository, 'HEAD') : [];
  const from = [
    ...draft.refs.values(),
    ...stashes.flatMap(({ id, parents }) => [id, ...parents]),
    ...visited.map(({ id }) => id),
  ];
  const commits = await readCommits(repository, await listCommits(repository, { from, paths, limit: MOST_OPTIONS }));
  if (commits.length === 0) return;
  throw new Question(
    `${name} is not in this branch's history, but git has it elsewhere.`,
    commits.map((commit) => ({
      label: `Restore it from ${describeCommit(commit)}, ${ago(commit.committer.time)}`,
      with: { at: byRevision(commit.id) },
    })),
  );
}

function matchOrGiveUp(context: Context, name: string, known: readonly RepoPath[]): RepoPath[] {
  const nowhere = neverCommitted(
    context,
    `I found no ${name} in git's history. If that is its full path, git cannot bring it back.`,
  );
  try {
    const paths = matchFiles(context, name, known);
    if (paths.length > 0) return paths;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  throw nowhere;
}

function neverCommitted({ draft }: Context, reason: string): Refusal {
  const elsewhere =
    "For content that git was never given, look in your editor's local history, the trash, or a backup.";
  // Blobs that were once staged, and my own record of the files, exist only in a checkout.
  if (!draft.workingCopy)
    return new Refusal(reason, `I see only what was pushed, so try \`mulligan\` in your checkout. ${elsewhere}`);
  return new RefusalWithOffers(reason, elsewhere, [
    { label: 'Look for changes that were staged once', instead: [{ name: 'recover', args: { lost: 'changes' } }] },
    { label: 'Show what you did, in case that removed it', instead: [{ name: 'reflog', args: { byBot: true } }] },
  ]);
}
