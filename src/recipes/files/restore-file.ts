import { treeOf } from '../../git/commits.js';
import { abbreviated, type RepoPath } from '../../git/names.js';
import { entriesAt, sameEntry } from '../../git/trees.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles, withoutExceptions } from '../../resolvers/files.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { afterRestore } from '../shared/hook-calls.js';
import { changedFiles, describeFiles, filesOfCommit, untrackedFiles } from './changed-files.js';
import { commitEdits } from './commit-edits.js';
import {
  askWhichFile,
  type CurrentFiles,
  deletedFiles,
  likelyVersions,
  uncommittedDeletions,
  type Version,
  versionAt,
} from './find-version.js';

const REMOVE_NEWER = 'restore:remove-newer';

interface Restored extends Version {
  entries: Entries;
}

export const restoreFile: Handler<'restore_file'> = async (context, args) => {
  const { draft } = context;
  const branch = requireCommits(await branchToChange(context, args.branch));
  const copy = branch.checkedOut ? draft.workingCopy : null;
  const current = await filesNow(context, branch, copy);
  const { versions, offers } = await findVersions(context, args, branch, current);
  const known = [...versions.flatMap(({ paths }) => paths), ...current.tracked, ...current.untracked];
  const restored: Restored[] = [];
  for (const { from, paths } of versions) {
    const entries = await differing(context, branch, copy, {
      from,
      paths: withoutExceptions(context, args.files?.except, paths, { candidates: known, known }),
    });
    if (entries.size > 0) restored.push({ from, entries, paths: [...entries.keys()] });
  }
  if (restored.length === 0 && offers.length === 0)
    throw new Refusal(
      `Nothing would change: ${joined(args.files?.paths ?? ['everything'])} is already as it was then.`,
      'Name another commit or time.',
    );
  if (restored.length === 0)
    throw new RefusalWithOffers(
      'The files from then are unchanged, and only newer ones have been added.',
      'I can remove those.',
      offers,
    );

  const edits: Entries = new Map(restored.flatMap(({ entries }) => [...entries]));
  const what = joined(
    restored.map(
      ({ from, paths }) => `${describeFiles(paths)} from ${from ? describeCommit(from) : 'the staging area'}`,
    ),
  );
  const area = copy ? args.area : undefined;
  const places = area ? (area === 'staged' ? ['--staged'] : []) : ['--staged', '--worktree'];
  const commands = restored.map(({ from, paths }) =>
    git('restore', ...(from ? [`--source=${abbreviated(from.id)}`, ...places] : []), ...pathspecs(paths)),
  );
  if (!copy) {
    const message = `Restore ${describeFiles([...edits.keys()])}`;
    await commitEdits(context, branch, edits, message);
    return {
      summary: `add a commit to ${branch.name} that restores ${what}`,
      commands: await commandsOn(context, branch, [...commands, git('commit', '-m', message)]),
      offers,
    };
  }
  afterRestore(context);
  if (area !== 'staged') await copy.checkOut(edits);
  if (area !== 'unstaged') await copy.stage(edits);
  if (area !== 'unstaged' && restored.some(({ from }) => from && from.id !== branch.tip))
    context.report.note('The restored version is staged, not committed.');
  return { summary: `restore ${what}`, commands, offers };
};

async function filesNow(context: Context, branch: BranchWithCommits, copy: WorkingCopy | null): Promise<CurrentFiles> {
  if (!copy) {
    const none = new Set<RepoPath>();
    return {
      tracked: [...(await filesOfCommit(context, branch.tip)).keys()],
      untracked: [],
      missing: none,
      removed: none,
      edited: none,
    };
  }
  const status = await statusOf(context.draft, copy);
  const deletedIn = (area: 'staged' | 'unstaged'): Set<RepoPath> =>
    new Set([...status[area]].flatMap(([path, kind]) => (kind === 'deleted' ? [path] : [])));
  const isNew = (path: RepoPath): boolean => [status.staged.get(path), status.unstaged.get(path)].includes('added');
  return {
    tracked: [...(await copy.tracked()), ...deletedIn('staged')],
    untracked: untrackedFiles(status),
    missing: deletedIn('unstaged'),
    removed: deletedIn('staged'),
    edited: new Set([...changedFiles(status)].filter((path) => !isNew(path))),
  };
}

async function findVersions(
  context: Context,
  { files, at, area }: Args<'restore_file'>,
  branch: BranchWithCommits,
  current: CurrentFiles,
): Promise<{ versions: Version[]; offers: Offer[] }> {
  const offers: Offer[] = [];
  const { decisions, report } = context;
  // Of all that a person or a day changed, "before Tom's commit" is about the last one that changed this file.
  const isVague = files?.paths && at?.by === 'search' && at.parent && !at.words && !at.file && !at.merge;
  const commit =
    at && (await findCommit(context, branch, isVague ? { ...at, file: files?.paths?.[0], newest: true } : at));
  const names = files?.paths ?? (commit && files ? [context.repository.location.root] : []);
  const versions =
    names.length > 0 || commit ? [] : await uncommittedDeletions(context, branch, current, current.tracked);
  for (const name of names) {
    if (!commit) {
      versions.push(...(await likelyVersions(context, branch, name, current)));
      continue;
    }
    const version = await versionAt(context, name, commit, current);
    const then = new Set(version.paths);
    const now = current.tracked.filter((path) => !current.removed.has(path));
    const isOneFile = then.size === 1 && version.paths.some((path) => `/${path}`.endsWith(`/${name}`));
    const newer = isOneFile ? [] : matchFiles(context, name, [...then, ...now]).filter((path) => !then.has(path));
    // `git checkout` leaves files that were added later. `git restore`, the only one with an area, removes them.
    if (decisions[REMOVE_NEWER] || area) version.paths.push(...newer);
    else if (newer.length > 0) {
      report.note(`Files added since then stay: ${joined(newer)}`);
      offers.push({ label: `Also remove ${describeFiles(newer)}`, decisions: { [REMOVE_NEWER]: 'yes' } });
    }
    versions.push(version);
  }
  if (versions.length === 0) throw askWhichFile(commit ? [] : await deletedFiles(context, branch, current));
  return { versions, offers };
}

/** The version's entries that differ from the files as they are now. */
async function differing(
  { repository }: Context,
  branch: BranchWithCommits,
  copy: WorkingCopy | null,
  { from, paths }: Version,
): Promise<Entries> {
  const { objects } = repository;
  const now = copy
    ? [await copy.staged(paths), await copy.working(paths)]
    : [await entriesAt(objects, await treeOf(repository, branch.tip), paths)];
  const wanted = from ? await entriesAt(objects, from.tree, paths) : (now[0] ?? []);
  return new Map([...wanted].filter(([path, entry]) => now.some((entries) => !sameEntry(entries.get(path), entry))));
}
