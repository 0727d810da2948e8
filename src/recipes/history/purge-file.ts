import { type Commit, readCommits } from '../../git/commits.js';
import { peel } from '../../git/history.js';
import {
  abbreviated,
  isBranch,
  isTag,
  type ObjectId,
  type RefName,
  type RepoPath,
  shortName,
} from '../../git/names.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';
import {
  type BranchWithCommits,
  branchOf,
  branchToChange,
  headBranch,
  requireCommits,
} from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles, withoutExceptions } from '../../resolvers/files.js';
import { Question } from '../../resolvers/questions.js';
import { requireWithinLimit } from '../../resolvers/selection.js';
import { GITHUB_COPIES, ROTATE_SECRET } from '../../specs/history.js';
import type { FileSelection } from '../../specs/kinds.js';
import { capped, counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { pointBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';
import type { ReplayStep } from '../shared/step.js';
import { hasExactCommands } from './commands.js';
import { FileHistory, treeFilter } from './file-history.js';
import { requireSomeCommit, sideNames } from './rewrite.js';

// Enough to keep git busy, without holding every tree in memory at once.
const TREES_AT_ONCE = 200;

export const purgeFile: Handler<'purge_file'> = async (context, { files, branch: branchName }) => {
  const { repository } = context;
  if (!files?.paths)
    throw new Question(`Which file should I take out of the history?\n${ROTATE_SECRET}`, [], { asks: 'files' });
  const candidates = await branchesInScope(context, branchName);
  const tips = await refsAndStashes(context);
  const history = await FileHistory.read(repository, [...candidates.map(({ tip }) => tip), ...tips.values()]);
  const paths = namedPaths(context, files, history.paths);
  const what = joined([...paths]);
  const holding = history.holding(paths);
  const branches = candidates.filter(({ tip }) => holding.has(tip));
  const [first] = branches;
  const elsewhere = [...tips]
    .filter(([name, id]) => holding.has(id) && !branches.some(({ ref }) => ref === name))
    .map(([name]) => (isTag(name as RefName) ? `the tag ${shortName(name as RefName)}` : shortName(name as RefName)));
  if (!first)
    throw new Refusal(
      `${what} is not in the history of ${branchName ?? 'any branch here'}, only in ${joined(elsewhere)}`,
      ROTATE_SECRET,
    );
  requireUnprotected(context, branches, what);

  const commits = await commitsOf(context, branches, holding);
  const steps = await withoutFiles(context, commits, paths);
  const { rewritten, emptied } = await replay(context, { steps, onto: new Map(), names: sideNames(first) });
  for (const branch of branches)
    pointBranch(context, branch, requireSomeCommit(branch, rewritten.get(branch.tip) ?? null));
  if (branches.some(({ checkedOut }) => checkedOut)) await untrack(context, paths);

  const copies = history.copiesOf(paths, repository.objects.emptyBlob);
  const offered = withoutExceptions(context, files.except, copies, { candidates: copies, known: history.paths });
  const remains = [...capped(elsewhere, 8), "git's reflog", 'the pins that I keep for undo'];
  const withCopies = { files: { ...files, paths: [...files.paths, ...offered] } };
  return {
    summary: `take ${what} out of the whole history of ${joined(
      branches.map(({ name }) => name),
      8,
    )}, rewriting ${counted(commits.length, 'commit')}`,
    commands: hasExactCommands(context)
      ? undefined
      : await filterCommands(context, branches, commits, paths, emptied.length > 0),
    warnings: [
      ROTATE_SECRET,
      `Copies remain in ${joined(remains, remains.length)}, and with anyone who has fetched it.`,
      GITHUB_COPIES,
      ...(copies.length > 0 ? [`The same content is also in the history as ${joined(copies)}`] : []),
    ],
    offers: offered.length > 0 ? [{ label: `Take out ${joined(offered)} too`, with: withCopies }] : [],
    afterwards: [{ label: 'Forget the pins, which ends undo', instead: [{ name: 'forget', args: {} }] }],
  };
};

/** The branch named, else all of them, and a detached HEAD. */
async function branchesInScope(context: Context, name: string | undefined): Promise<BranchWithCommits[]> {
  const { draft } = context;
  if (name || draft.branches.length === 0) return [requireCommits(await branchToChange(context, name))];
  const head = headBranch(draft);
  return [...(head.ref ? [] : [head]), ...draft.branches.map((ref) => branchOf(draft, ref))].map(requireCommits);
}

/** Every ref and stash that could keep a copy, with its commit. */
async function refsAndStashes({ draft, repository }: Context): Promise<Map<string, ObjectId>> {
  const tips = new Map<string, ObjectId>();
  for (const [ref, id] of draft.refs) {
    const target = isTag(ref) ? await peel(repository, id) : id;
    if (isBranch(ref) || (await repository.objects.info(target))?.type === 'commit') tips.set(ref, target);
  }
  for (const [i, { id }] of ((await draft.workingCopy?.stashes()) ?? []).entries()) tips.set(`stash@{${i}}`, id);
  return tips;
}

function namedPaths(context: Context, { paths = [], except }: FileSelection, known: RepoPath[]): Set<RepoPath> {
  const named = paths.flatMap((name) => {
    const found = matchFiles(context, name, known);
    if (found.length === 0) throw new Refusal(`No commit holds a file like ${name}`, 'Check the name, then ask again.');
    return found;
  });
  const picked = withoutExceptions(context, except, named, { candidates: known, known });
  if (picked.length === 0) throw new Refusal('That leaves no file to take out.', 'Name fewer exceptions.');
  return new Set(picked);
}

/**
 * A hosted purge rewrites the remote itself. For a protected branch the usual guard would offer a revert, which
 * leaves the file in the history.
 */
function requireUnprotected({ draft }: Context, branches: readonly BranchWithCommits[], what: string): void {
  const branch = branches.find(({ ref }) => draft.hosted && ref && draft.remotes.isProtected(HOSTED_REMOTE, ref));
  if (!branch) return;
  throw new Refusal(
    `${what} is in the history of ${branch.name}, which is protected, so I will not rewrite it.`,
    `${ROTATE_SECRET} An admin can then purge it with \`mulligan\` in a checkout, and force-push with git.`,
  );
}

/** The commits in `holding` that the branches reach, parents first. */
async function commitsOf(
  { repository }: Context,
  branches: readonly BranchWithCommits[],
  holding: ReadonlySet<ObjectId>,
): Promise<Commit[]> {
  requireWithinLimit(holding.size);
  const reached = new Set(branches.map(({ tip }) => tip));
  const commits = await readCommits(repository, [...holding]);
  for (const { id, parents } of commits.toReversed())
    if (reached.has(id)) for (const parent of parents) reached.add(parent);
  return commits.filter(({ id }) => reached.has(id));
}

async function withoutFiles({ repository }: Context, commits: Commit[], paths: Set<RepoPath>): Promise<ReplayStep[]> {
  const filtered = treeFilter(repository.objects, paths);
  const steps: ReplayStep[] = [];
  for (let at = 0; at < commits.length; at += TREES_AT_ONCE) {
    const batch = commits.slice(at, at + TREES_AT_ONCE);
    const trees = await Promise.all(batch.map(({ tree }) => filtered(tree)));
    steps.push(...batch.map((commit, i) => ({ commit, tree: trees[i], isSnapshot: true })));
  }
  return steps;
}

async function untrack({ draft, report }: Context, paths: ReadonlySet<RepoPath>): Promise<void> {
  const copy = draft.workingCopy;
  const tracked = (await copy?.tracked())?.filter((path) => paths.has(path)) ?? [];
  if (tracked.length === 0) return;
  await copy?.stage(new Map(tracked.map((path) => [path, null])));
  report.note(`Still on disk, but untracked: ${joined(tracked)}\nList it in .gitignore to keep it out of new commits.`);
}

/** Only for a clone of a hosted repository: in a checkout, filter-branch would delete the files from disk. */
async function filterCommands(
  context: Context,
  branches: readonly BranchWithCommits[],
  commits: readonly Commit[],
  paths: ReadonlySet<RepoPath>,
  prunes: boolean,
): Promise<string[]> {
  const ids = new Set(commits.map(({ id }) => id));
  const untouched = new Set(commits.flatMap(({ parents }) => parents.filter((id) => !ids.has(id))));
  const remove = git('rm', '-q', '--cached', '--ignore-unmatch', ...pathspecs([...paths]));
  const range = ['HEAD', ...[...untouched].map((id) => `^${abbreviated(id)}`)];
  const filter = git(
    'filter-branch',
    '-f',
    ...(prunes ? ['--prune-empty'] : []),
    '--index-filter',
    remove,
    '--',
    ...range,
  );
  const scripts = branches.map((branch) => commandsOn(context, branch, [`FILTER_BRANCH_SQUELCH_WARNING=1 ${filter}`]));
  return (await Promise.all(scripts)).flat();
}
