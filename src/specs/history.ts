import { git, pathspecs } from '../text/shell.js';
import * as kind from './kinds.js';
import { type ArgsIn, defineRequest } from './spec.js';

export const ROTATE_SECRET =
  'If it held a password, key or token, rotate that now. Anyone who has seen it can still use it, whatever the history says.';
export const GITHUB_COPIES =
  'If it was pushed to GitHub, GitHub keeps copies under pull requests and in forks, and a force-push removes neither. Ask GitHub Support to remove those under pull requests, and the owner of each fork to purge theirs.';

const branch = () => kind.name('The branch to change; by default the current one');

const amendArgs = () => ({
  commits: kind.commits('The commit to change; by default the last. Only a new author can go to several'),
  branch: branch(),
  files: kind.files('The files whose changes to add. With only `except`, what is staged if anything is'),
  area: kind.oneOf(['staged', 'unstaged', 'both'], 'Which of the uncommitted changes to add'),
  untracked: kind.flag('Add untracked files too; by default only those that are named'),
  message: kind.message('The new message'),
  author: kind.phraseOr(['me'], 'The new author: "Name <email>", either of the two, or "me"'),
});
type AmendArgs = ArgsIn<ReturnType<typeof amendArgs>>;

/** Whether an amend says which uncommitted changes to add. */
export const namesChanges = ({ files, area, untracked }: AmendArgs): boolean => Boolean(files || area || untracked);

function amendCommands({ files, area, untracked, message, author }: AmendArgs): string[] {
  const { paths, except = [] } = files ?? {};
  const isAll = files && !paths && area !== 'staged';
  const needsAdd = paths || untracked || (isAll && except.length > 0);
  const scope = paths ? [] : [untracked ? '--all' : '--update'];
  return [
    ...(needsAdd ? [git('add', ...scope, ...pathspecs(paths ?? ['.']), ...except.map((name) => `:!${name}`))] : []),
    git(
      'commit',
      '--amend',
      ...(isAll && !needsAdd ? ['--all'] : []),
      ...(author === 'me' ? ['--reset-author'] : author ? ['--author', author] : []),
      ...(message ? ['-m', message] : ['--no-edit']),
    ),
  ];
}

export const HISTORY = [
  defineRequest({
    name: 'undo_commits',
    summary: 'Take commits off this branch',
    details:
      'Takes the last commit off, or those that you name, or goes back to a commit, tag or time. The changes stay staged, unless you have them unstaged, thrown away, or kept on a branch. When hosted, only the copy kept for undo holds them.',
    example: 'undo my last two commits',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commits to take off, which must be the newest; by default the last'),
      at: kind.point('The commit to go back to, in place of `commits`'),
      branch: branch(),
      changes: kind.oneOf(
        ['staged', 'unstaged', 'discard', 'branch'],
        'Keep their changes staged or unstaged, throw them away, or keep the commits on a new branch',
      ),
      newName: kind.name('Keep the commits on a new branch of this name'),
      force: kind.flag('As `git reset --hard`: throw away their changes, and uncommitted ones too'),
    }),
  }),
  defineRequest({
    name: 'amend',
    summary: 'Add to a commit, or change its author',
    details:
      'Adds what is staged, or the files that you name, to the last commit or an older one that you name. Adding files needs a checkout. Given an author and no files, it adds nothing.',
    example: 'add app.js to the last commit',
    needs: 'repository',
    args: amendArgs,
    needsFor: (args) => (namesChanges(args) || !(args.author || args.message) ? 'checkout' : undefined),
    withoutCheckout: amendCommands,
  }),
  defineRequest({
    name: 'reword',
    summary: "Change a commit's message",
    details: 'Asks for the message if you give none. It replaces the whole message, body included.',
    example: 'reword the last commit',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commit to reword; by default the last. Of several, it asks which'),
      branch: branch(),
      message: kind.message('The new message'),
    }),
  }),
  defineRequest({
    name: 'squash',
    summary: 'Combine commits into one',
    details:
      'Without a message, the old ones are joined, oldest first. Merges among the commits are flattened. A pull request must be open, and not from a fork; all its commits are squashed, with its title as the message.',
    example: 'squash the last 3 commits',
    needs: 'repository',
    args: () => ({
      commits: kind.commits(
        "The commits to combine; by default the branch's own, or else the last two. One named commit goes into its parent",
      ),
      branch: branch(),
      pullRequest: kind.pullRequest('The pull request whose branch to change'),
      message: kind.message('The message of the combined commit'),
    }),
  }),
  defineRequest({
    name: 'drop_commit',
    summary: 'Remove a commit from the history',
    details: 'Its changes go too. Dropping a merge drops the commits that it brought in.',
    example: 'drop the second to last commit',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commits to drop; left out, it asks'),
      branch: branch(),
    }),
  }),
  defineRequest({
    name: 'reorder_commits',
    summary: 'Put commits in another order',
    details: 'Swaps, reverses, or puts commits before or after another. It does not move them across a merge.',
    example: 'swap the last two commits',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commits to move; by default the last two'),
      branch: branch(),
      placement: kind.oneOf(
        ['swap', 'reverse', 'before', 'after', 'newest', 'oldest'],
        "Where they go. `oldest` is the first of the branch's own commits",
      ),
      at: kind.point('The commit that they go before or after, or swap with'),
    }),
  }),
  defineRequest({
    name: 'split_commit',
    summary: 'Split a commit up',
    details:
      'Makes one commit for each file, or puts the files that you name in a commit of their own. It splits neither a file nor a merge.',
    example: 'split the last commit',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commit to split; by default the last. Of several, it asks which'),
      branch: branch(),
      files: kind.files('The files that get a commit of their own. Every file means one commit for each'),
      message: kind.message('The message of the commit that `files` go into'),
      parts: kind.number('How many commits to make; it asks if the files give another number'),
    }),
  }),
  defineRequest({
    name: 'remove_file_from_commit',
    summary: 'Take a file out of a commit',
    details: "Takes the file's change out of the commit. The file stays on disk.",
    example: 'take debug.log out of the last commit',
    needs: 'repository',
    args: () => ({
      files: kind.files('The files to take out'),
      commits: kind.commits('The commit; by default the newest that changes the first file. Of several, it asks which'),
      branch: branch(),
    }),
  }),
  defineRequest({
    name: 'purge_file',
    summary: 'Take a file out of all history',
    details:
      'Rewrites every branch, unless you name one. Renames are not followed, and tags and stashes are not rewritten: the preview says where copies remain, and a secret must be rotated anyway. When hosted, it refuses if a protected branch holds the file.',
    example: 'remove .env from all history',
    needs: 'repository',
    reminder: `${ROTATE_SECRET}\n${GITHUB_COPIES}`,
    args: () => ({
      files: kind.files('The files to take out; it asks unless `paths` names some'),
      branch: kind.name('The only branch to rewrite'),
    }),
  }),
] as const;
