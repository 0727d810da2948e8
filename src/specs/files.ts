import { git } from '../text/shell.js';
import {
  asPathspecs,
  cleanWords,
  commitCommands,
  discardWords,
  isPartial,
  stashWords,
  unstashCommands,
} from './file-commands.js';
import * as kind from './kinds.js';
import { defineRequest } from './spec.js';

const AREAS = ['staged', 'unstaged'] as const;

export const FILES = [
  defineRequest({
    name: 'stage',
    summary: 'Stage files',
    details:
      'Stages whole files, by default every changed or untracked one. Repositories inside this one are left out. Staging a conflicted file marks it resolved.',
    example: 'stage app.js',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({
      files: kind.files('The files to stage'),
      untracked: kind.flag('False leaves untracked files out, as `git add --update` does'),
      force: kind.flag('Stage the ignored files that `files` names without asking'),
    }),
    withoutCheckout: ({ files, untracked, force }) => [
      git(
        'add',
        ...(untracked === false ? ['--update'] : []),
        ...(force && files?.paths ? ['--force'] : []),
        ...asPathspecs(files),
      ),
    ],
  }),
  defineRequest({
    name: 'unstage',
    summary: 'Unstage files',
    details: 'Takes changes out of the staging area, by default all of them. The files on disk stay as they are.',
    example: 'unstage everything',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({ files: kind.files('The files to unstage') }),
    withoutCheckout: ({ files }) => [git('restore', '--staged', ...asPathspecs(files))],
  }),
  defineRequest({
    name: 'commit',
    summary: 'Make a commit',
    details:
      'Commits what is staged, or the files you name. Every file means every tracked one; untracked ones are offered. Asks for a missing message.',
    example: 'commit everything',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({
      message: kind.message('The commit message'),
      files: kind.files(
        'The files to commit, as they are on disk. Exceptions alone narrow what is staged, if anything is',
      ),
      area: kind.oneOf([...AREAS, 'both'], 'Which changes to commit; `both` is `git commit --all`'),
      untracked: kind.flag('Commit the files as they are on disk, with the untracked ones (true) or without (false)'),
    }),
    withoutCheckout: commitCommands,
  }),
  defineRequest({
    name: 'stash',
    summary: 'Put changes aside in a stash',
    details:
      'Stashes the changes to tracked files, and puts those files back to the last commit. Untracked files stay, unless you name or include them.',
    example: 'stash my changes',
    needs: 'checkout',
    args: () => ({
      files: kind.files('The files to stash'),
      message: kind.message('What to call the stash'),
      area: kind.oneOf(AREAS, 'Only these changes'),
      untracked: kind.flag('Stash untracked files too'),
      ignored: kind.flag('Stash ignored and untracked files too'),
    }),
    withoutCheckout: (args) => [git(...stashWords(args), ...(isPartial(args.files) ? asPathspecs(args.files) : []))],
  }),
  defineRequest({
    name: 'unstash',
    summary: 'Get stashed changes back',
    details:
      'Pops, applies, drops, lists or shows: by default it pops the newest stash, or one picked by its number or message. After a conflict, or where only some files come back, the stash is kept.',
    example: 'pop the stash',
    needs: 'checkout',
    args: () => ({
      stashAction: kind.oneOf(['pop', 'apply', 'drop', 'list', 'show'], 'What to do; by default, pop'),
      number: kind.number('The stash with this number; 0 is the newest'),
      message: kind.phrase('The stash with these words in its message'),
      all: kind.flag('Every stash that fits, and not just one'),
      files: kind.files('Only these files of the stash. For a list, only the stashes that hold them'),
      toNewBranch: kind.flag('Switch to a new branch first'),
      newName: kind.name('Switch to a new branch of this name first'),
    }),
    onlyAnswers: ({ stashAction }) => stashAction === 'list' || stashAction === 'show',
    withoutCheckout: unstashCommands,
  }),
  defineRequest({
    name: 'discard_changes',
    summary: 'Throw away uncommitted changes',
    details:
      'Tracked files go back to the last commit: all, some, or only the unstaged part. Untracked files stay, unless you include them.',
    example: 'throw away my changes',
    needs: 'checkout',
    args: () => ({
      files: kind.files('The files whose changes to discard'),
      area: kind.oneOf(
        AREAS,
        '`unstaged` keeps what is staged; `staged` resets only the files that have staged changes',
      ),
      untracked: kind.flag('Delete untracked files too'),
    }),
    withoutCheckout: ({ files, area, untracked }) => [
      git(...discardWords(area), ...asPathspecs(files)),
      ...(untracked ? [git(...cleanWords({}), ...asPathspecs(files))] : []),
    ],
  }),
  defineRequest({
    name: 'clean_untracked',
    summary: 'Delete untracked files',
    details:
      'Deletes untracked files, by default all of them. Ignored files go only if you ask, and a repository inside this one never does.',
    example: 'delete untracked files',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({
      files: kind.files('The files to delete'),
      ignored: kind.flag('Delete ignored files too'),
      untracked: kind.flag('False, with `ignored`, deletes only the ignored files'),
    }),
    withoutCheckout: (args) => [
      '# first see what would go:',
      git(...cleanWords(args, '--dry-run'), ...asPathspecs(args.files)),
      git(...cleanWords(args), ...asPathspecs(args.files)),
    ],
  }),
  defineRequest({
    name: 'restore_file',
    summary: 'Bring back an earlier version of a file',
    details:
      'Restores files as of a commit, branch or time. With none given, a deleted file comes from the last commit that had it, and an edited one goes back to the last commit. On a branch that is not checked out, it makes a commit.',
    example: 'restore app.js from main',
    needs: 'repository',
    args: () => ({
      files: kind.files('The files to restore'),
      at: kind.point('The commit to take them from'),
      branch: kind.name('The branch to restore them on'),
      area: kind.oneOf(
        AREAS,
        'In a checkout, change only the staging area, or only the files on disk. As with `git restore`, files added since `at` are then removed',
      ),
    }),
  }),
  defineRequest({
    name: 'untrack_file',
    summary: 'Stop tracking a file, and keep it',
    details:
      'Your copy stays on disk, and adding it to `.gitignore` is offered. With no file named, it takes those that git tracks although they are ignored. When hosted, or on a branch that is not checked out, it is a commit, and pulling that deletes the file.',
    example: 'stop tracking .env',
    needs: 'repository',
    args: () => ({
      files: kind.files('The files to stop tracking'),
      ignored: kind.flag('Add them to .gitignore too'),
      branch: kind.name('The branch to stop tracking them on'),
    }),
  }),
] as const;
