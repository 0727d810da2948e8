import { treeOf } from '../../git/commits.js';
import { mergeTrees } from '../../git/merge.js';
import { abbreviated, type RepoPath } from '../../git/names.js';
import type { Status } from '../../git/status.js';
import { editTree } from '../../git/trees.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { namesChanges } from '../../specs/history.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { resolveOrAsk } from '../conflict/settle.js';
import { hasSwap, uncommittedTies } from '../files/changed-files.js';
import type { Outcome } from '../recipe.js';
import { withStash } from '../shared/commands.js';
import { matchesGitRebase } from './commands.js';
import { type MetadataEdit, metadataFlags, metadataStep } from './metadata.js';
import { editCommits, isMerge, type Rewrite, withOtherRefs } from './rewrite.js';
import { whichFiles } from './targets.js';

interface Addition {
  paths: RepoPath[];
  /** The files are taken as they are staged, not as they are on disk. */
  fromIndex: boolean;
  /** The paths that are read from disk. */
  fromDisk: RepoPath[];
}

/** Adds uncommitted changes to a commit of the branch that is checked out. No file on disk changes. */
export async function amendFiles(
  context: Context,
  copy: WorkingCopy,
  branch: BranchWithCommits,
  edit: MetadataEdit,
  args: Args<'amend'>,
): Promise<Outcome> {
  const { repository, draft } = context;
  const { commit } = edit;
  const status = await statusOf(draft, copy);
  const work = await changesToAdd(context, copy, status, args);
  const entries = new Map([
    ...(await copy.staged(work.paths)),
    ...(await copy.working(work.fromDisk, { store: true })),
  ]);
  const base = await treeOf(repository, branch.tip);
  const theirs = await editTree(repository.objects, base, entries);
  const tree = await resolveOrAsk(context, {
    what: `Adding your changes to ${describeCommit(commit)}`,
    names: { ours: 'that commit', theirs: 'your changes' },
    result: await mergeTrees(repository, { base, ours: commit.tree, theirs }),
  });
  const step = metadataStep(edit);
  if (tree === commit.tree && !step.message && !step.author)
    throw new Refusal(`That would change nothing in ${describeCommit(commit)}`, 'Make a new commit of it instead.');
  const rewrite = await editCommits(context, branch, [{ ...step, tree }], {
    leaveFiles: true,
  });
  await copy.stage(entries);
  if ((await treeOf(repository, rewrite.tip)) !== theirs)
    context.report.note('Your files stay as they are, so what the conflict left out shows as staged.');

  const extras = [edit.message && 'message', edit.author && 'author'].filter((word) => typeof word === 'string');
  const alsoChanging = extras.length > 0 ? `, and change its ${joined(extras)}` : '';
  const ending = rewrite.emptied.includes(commit) ? ', and drop the commit, as they cancel all of it' : alsoChanging;
  const { commits, branch: branchName, message } = args;
  const rewording: Offer = {
    label: 'Change only the message',
    instead: [{ name: 'reword', args: { commits, branch: branchName, message } }],
  };
  return withOtherRefs(
    context,
    { ...rewrite, kind: 'amend' },
    {
      summary: `add your ${work.fromIndex ? 'staged ' : ''}changes in ${joined(work.paths)} to ${describeCommit(commit)}${ending}`,
      commands: await commandsFor(context, rewrite, edit, work, status),
      offers: message && !namesChanges(args) ? [rewording] : [],
    },
  );
}

async function changesToAdd(
  context: Context,
  copy: WorkingCopy,
  status: Status,
  args: Args<'amend'>,
): Promise<Addition> {
  const { files, area, commits, branch } = args;
  if (area === 'staged' && args.untracked)
    throw new Refusal(
      'Untracked files are not among the staged changes.',
      'Ask for one or the other, or stage them first.',
    );
  const [staged, unstaged] = [[...status.staged.keys()], [...status.unstaged.keys()]];
  const untracked = [...status.untracked].filter((path) => !path.endsWith('/'));
  const narrowsStaged = files?.except && !files.paths && staged.length > 0;
  const fromIndex = area ? area === 'staged' : !args.untracked && (!files || Boolean(narrowsStaged));
  const takesNew = args.untracked ?? Boolean(files?.paths);
  const among = fromIndex
    ? staged
    : [...(area === 'unstaged' ? [] : staged), ...unstaged, ...(takesNew ? untracked : [])];
  const ties = await uncommittedTies(context, copy, status, 'make', files);
  const paths = pickFiles(context, files, {
    among,
    ties,
    others: [...(await copy.tracked()), ...untracked],
    otherwise: `has no ${fromIndex ? 'staged' : 'uncommitted'} changes to add`,
  });
  if (paths.length > 0) {
    const left = files?.paths ? [] : [...unstaged, ...untracked].filter((path) => fromIndex || !paths.includes(path));
    if (left.length > 0) context.report.note(`Not added: the unstaged changes in ${joined(left)}`);
    // A file that was taken out of git, or a new one under a renamed file's old name, is not added back unasked.
    const oldNames = new Set(ties?.renames.map(({ from }) => from));
    const staysOut = (path: RepoPath): boolean => status.untracked.has(path) && (!takesNew || oldNames.has(path));
    return { paths, fromIndex, fromDisk: fromIndex ? [] : paths.filter((path) => !staysOut(path)) };
  }
  const notStaged = [...unstaged, ...untracked];
  if (notStaged.length === 0) {
    throw new RefusalWithOffers(
      'There are no uncommitted changes to add to a commit.',
      'Edit a file first, then ask again.',
      [{ label: 'Change its message instead', instead: [{ name: 'reword', args: { commits, branch } }] }],
    );
  }
  const everything = { label: 'Add all of them', with: { area: undefined, untracked: true } };
  throw whichFiles('Which files should go into the commit?', notStaged, {
    first: notStaged.length > 1 ? [everything] : [],
    also: { area: undefined },
  });
}

async function commandsFor(
  context: Context,
  rewrite: Rewrite,
  edit: MetadataEdit,
  { paths, fromIndex, fromDisk }: Addition,
  before: Status,
): Promise<string[] | undefined> {
  const { commit, message, author } = edit;
  const isWholeIndex = fromIndex && paths.length === before.staged.size;
  // `git commit PATH` reads the file, so it cannot take just the staged part of one.
  const read = new Set(fromDisk);
  const differsOnDisk = (path: RepoPath): boolean => before.unstaged.has(path) || before.untracked.has(path);
  if (!isWholeIndex && (hasSwap(before, paths) || paths.some((path) => !read.has(path) && differsOnDisk(path))))
    return undefined;
  if (!matchesGitRebase(context, rewrite) || context.report.sidesTaken.size > 0) return undefined;
  const untracked = fromDisk.filter((path) => before.untracked.has(path));
  const add = untracked.length > 0 ? [git('add', ...pathspecs(untracked))] : [];
  const only = isWholeIndex ? [] : pathspecs(paths);
  if (commit.id === rewrite.branch.tip) return [...add, git('commit', '--amend', ...metadataFlags(edit), ...only)];

  // Autosquash would also fold in any other commit that asks for it.
  const foldsOthers = rewrite.carried.some(({ subject }) => /^(fixup|squash|amend)! /.test(subject));
  if (message || author || foldsOthers || isMerge(commit)) return undefined;
  const start = commit.parents[0] ? abbreviated(commit.parents[0]) : '--root';
  return [
    ...add,
    git('commit', '--fixup', abbreviated(commit.id), ...only),
    ...(await withStash(context, [git('rebase', '--interactive', '--autosquash', start)], paths)),
  ];
}
