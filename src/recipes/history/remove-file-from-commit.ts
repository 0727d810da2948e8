import { type Commit, changesBetween } from '../../git/commits.js';
import { abbreviated } from '../../git/names.js';
import { editTree, sameEntry, type TreeChange } from '../../git/trees.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { swapsIn, turnoverOf } from '../../resolvers/ties.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Recipe } from '../recipe.js';
import { concluded, editCommits, type Rewrite } from './rewrite.js';
import { gitWouldAgree, scripted, visiting } from './scripts.js';
import { changesOf, commitsToEdit, namedChanges, oneOf, tiesOf, whichFiles } from './targets.js';

const AMEND = git('commit', '--amend', '--no-edit');

export const removeFileFromCommit: Recipe = {
  async plan(context) {
    const { intent, draft, repository, report } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const [file] = intent.files ?? [];
    const saysWhich = intent.commits || intent.range || intent.count !== undefined;
    const picked = await commitsToEdit(
      context,
      line,
      file && !saysWhich ? { commits: [{ by: 'search', file, newest: true }] } : {},
    );
    const commit = oneOf(context, picked, 'Which commit should it come out of?');
    if (!file && !intent.except) {
      const changed = (await changesOf(context, commit)).map(({ path }) => path);
      throw whichFiles(context, `Which file should come out of ${describeCommit(commit)}?`, changed);
    }
    const changes = await namedChanges(context, commit, await tiesOf(context, commit, 'undo'));
    const tree = await editTree(
      repository.objects,
      commit.tree,
      new Map(changes.map(({ path, from }) => [path, from])),
    );

    const copy = line.checkedOut ? draft.workingCopy : null;
    const before = copy && (await statusOf(draft, copy));
    const rewrite = await editCommits(context, line, [{ commit, tree }], { leaveFiles: true });
    const left = await changesBetween(repository, line.tip, rewrite.tip);
    if (copy) {
      // What the user has staged in such a file is theirs, and stays staged.
      const staged = await copy.staged(left.map(({ path }) => path));
      const untouched = left.filter(({ path, from }) => sameEntry(staged.get(path), from));
      await copy.stage(new Map(untouched.map(({ path, to }) => [path, to])));
    }
    report.note(
      copy
        ? 'The change is uncommitted again.'
        : `${line.name} has no files here to keep the change in. I keep the old commit pinned instead.`,
    );
    const paths = changes.map(({ path }) => path);
    const isBusy = before && before.staged.size + (commit.id === line.tip ? 0 : before.unstaged.size) > 0;
    const hasSwap = !draft.hosted && swapsIn(turnoverOf([...(await changesOf(context, commit)), ...left])).length > 0;
    return concluded(context, rewrite, {
      summary: `take ${joined(paths)} out of ${describeCommit(commit)} on ${line.name}${rewrite.emptied.includes(commit) ? ', and drop the commit, which has nothing else' : ''}`,
      commands: isBusy || hasSwap ? undefined : await commandsFor(context, rewrite, commit, paths, left),
    });
  },
};

async function commandsFor(
  context: Context,
  rewrite: Rewrite,
  commit: Commit,
  paths: readonly string[],
  left: readonly TreeChange[],
): Promise<string[] | undefined> {
  const { line, emptied } = rewrite;
  const restore = (...places: string[]): string =>
    commit.parents[0]
      ? git('restore', '--source=HEAD~', ...places, ...pathspecs(paths))
      : git('rm', ...(places.includes('--worktree') ? [] : ['--cached']), ...pathspecs(paths));
  const edit = emptied.includes(commit)
    ? [git('reset', '--keep', 'HEAD~')]
    : [restore('--staged', '--worktree'), AMEND];
  const commands = visiting(context, rewrite, [{ commit, commands: edit }]);
  if (!line.checkedOut) return scripted(context, rewrite, commands);
  if (!gitWouldAgree(context, rewrite)) return undefined;
  if (commit.id === line.tip) return [restore('--staged'), AMEND];
  const back = git('restore', `--source=${abbreviated(line.tip)}`, ...pathspecs(left.map(({ path }) => path)));
  return left.length > 0 ? [...commands, back] : commands;
}
