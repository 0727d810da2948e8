import { type Commit, changesBetween } from '../../git/commits.js';
import { abbreviated } from '../../git/names.js';
import { editTree, sameEntry, type TreeChange } from '../../git/trees.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { addedAndDeletedIn, fileFolderSwaps } from '../../resolvers/ties.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Handler } from '../recipe.js';
import { atEachCommit, commandsForBranch, hasExactCommands, matchesGitRebase } from './commands.js';
import { editCommits, type Rewrite, withOtherRefs } from './rewrite.js';
import { changesOf, chooseOne, commitsToEdit, namedChanges, saysWhichCommits, tiesOf, whichFiles } from './targets.js';

const AMEND = git('commit', '--amend', '--no-edit');

export const removeFileFromCommit: Handler<'remove_file_from_commit'> = async (
  context,
  { files, commits, branch: branchName },
  workingCopy,
) => {
  const { draft, repository, report } = context;
  const branch = requireCommits(await branchToChange(context, branchName));
  const file = saysWhichCommits(commits) ? undefined : files?.paths?.[0];
  const picked = await commitsToEdit(
    context,
    branch,
    file ? { ...commits, named: [{ by: 'search', file, newest: true }] } : commits,
  );
  const commit = chooseOne(context, picked, 'Which commit should it come out of?');
  if (!files) {
    const changed = (await changesOf(context, commit)).map(({ path }) => path);
    throw whichFiles(`Which file should come out of ${describeCommit(commit)}?`, changed);
  }
  const changes = await namedChanges(context, commit, files, await tiesOf(context, commit, 'undo'));
  const tree = await editTree(repository.objects, commit.tree, new Map(changes.map(({ path, from }) => [path, from])));

  const copy = branch.checkedOut ? workingCopy : null;
  const before = copy && (await statusOf(draft, copy));
  const rewrite = await editCommits(context, branch, [{ commit, tree }], { leaveFiles: true });
  const left = await changesBetween(repository, branch.tip, rewrite.tip);
  if (copy) {
    // A file with staged changes of the user's own keeps them.
    const staged = await copy.staged(left.map(({ path }) => path));
    const untouched = left.filter(({ path, from }) => sameEntry(staged.get(path), from));
    await copy.stage(new Map(untouched.map(({ path, to }) => [path, to])));
  }
  report.note(
    copy
      ? 'The change is uncommitted again.'
      : `${branch.name} has no files here to keep the change in. I keep the old commit pinned instead.`,
  );
  const paths = changes.map(({ path }) => path);
  const hasOtherChanges = before && before.staged.size + (commit.id === branch.tip ? 0 : before.unstaged.size) > 0;
  const hasSwap =
    hasExactCommands(context) &&
    fileFolderSwaps(addedAndDeletedIn([...(await changesOf(context, commit)), ...left])).length > 0;
  return withOtherRefs(
    context,
    { ...rewrite, kind: 'amend' },
    {
      summary: `take ${joined(paths)} out of ${describeCommit(commit)} on ${branch.name}${rewrite.emptied.includes(commit) ? ', and drop the commit, which has nothing else' : ''}`,
      commands: hasOtherChanges || hasSwap ? undefined : await commandsFor(context, rewrite, commit, paths, left),
    },
  );
};

async function commandsFor(
  context: Context,
  rewrite: Rewrite,
  commit: Commit,
  paths: readonly string[],
  left: readonly TreeChange[],
): Promise<string[] | undefined> {
  const { branch, emptied } = rewrite;
  const restore = (...places: string[]): string =>
    commit.parents[0]
      ? git('restore', '--source=HEAD~', ...places, ...pathspecs(paths))
      : git('rm', ...(places.includes('--worktree') ? [] : ['--cached']), ...pathspecs(paths));
  const edit = emptied.includes(commit)
    ? [git('reset', '--keep', 'HEAD~')]
    : [restore('--staged', '--worktree'), AMEND];
  const commands = atEachCommit(context, rewrite, [{ commit, commands: edit }]);
  if (!branch.checkedOut) return commandsForBranch(context, rewrite, commands);
  if (!matchesGitRebase(context, rewrite)) return undefined;
  if (commit.id === branch.tip) return [restore('--staged'), AMEND];
  const back = git('restore', `--source=${abbreviated(branch.tip)}`, ...pathspecs(left.map(({ path }) => path)));
  return left.length > 0 ? [...commands, back] : commands;
}
