import * as kind from './kinds.js';
import { defineRequest } from './spec.js';

const scope = () => ({
  where: kind.oneOf(
    ['local', 'remote', 'both'],
    'Here, on the remote, or both. By default local, or remote if `remote` is given. A name such as origin/x always includes the remote',
  ),
  remote: kind.name('The remote to change. By default, the one that it is pushed to'),
});

const start = () => ({
  at: kind.point('The commit to put it at. By default, the last one'),
  branch: kind.name('The branch that `at` is counted from. By default, the current one'),
});

export const REFS = [
  defineRequest({
    name: 'create_branch',
    summary: 'Make a branch',
    details:
      'Starts where you are, or at a commit you name. With uncommitted work to take along, it also switches. It tracks what `branch.autoSetupMerge` says.',
    example: 'make a branch called spike',
    needs: 'repository',
    args: () => ({
      newName: kind.name('The name of the new branch'),
      ...start(),
      switchTo: kind.flag('Whether to check it out. When hosted, the conversation always moves to it'),
    }),
  }),
  defineRequest({
    name: 'switch_branch',
    summary: 'Switch branches',
    details:
      'Uncommitted changes come along. A branch that only the remote has is created here, and tracks it. When hosted, it only changes which branch the conversation is about.',
    example: 'switch to main',
    needs: 'checkout',
    args: () => ({
      branch: kind.phraseOr(['-'], 'The branch or tag to check out, or "-" for the previous branch'),
      at: kind.point('A commit to check out as a detached HEAD'),
      pullRequest: kind.pullRequest('A pull request whose branch to check out'),
      leaveWork: kind.flag('Leave uncommitted changes behind: it offers to stash them first'),
    }),
  }),
  defineRequest({
    name: 'rename_branch',
    summary: 'Rename a branch',
    details: "In a checkout, the remote's branch keeps its name unless you ask.",
    example: 'rename topic to login',
    needs: 'repository',
    args: () => ({
      branch: kind.name('The branch to rename. By default, the current one'),
      newName: kind.name('Its new name'),
      ...scope(),
    }),
  }),
  defineRequest({
    name: 'delete_branch',
    summary: 'Delete a branch',
    details:
      'Local, remote or both. A pattern or "merged branches" spares the current branch and the protected ones. Squash merges do not count as merged.',
    example: 'delete merged branches',
    needs: 'repository',
    args: () => ({
      branches: kind.refs('The branches to delete. By default the current one, or all that `merged` and `mine` pick'),
      merged: kind.flag('Only those that are merged, or with false, only those that are not'),
      target: kind.name('Only those merged into this branch, in place of the default branch'),
      mine: kind.flag('On a remote, only those whose last commit is mine. All local branches count as mine'),
      ...scope(),
      force: kind.flag("Delete even where a remote's push URLs disagree. An unmerged branch needs no force"),
    }),
  }),
  defineRequest({
    name: 'create_tag',
    summary: 'Make a tag',
    details: 'Tags the last commit, or one you name. The tag is signed if your config says so.',
    example: 'tag this as v1.0',
    needs: 'repository',
    args: () => ({
      newName: kind.name('The name of the tag'),
      ...start(),
      message: kind.message('Makes it an annotated tag with this message'),
      where: kind.oneOf(['local', 'both'], 'With both, the tag is also pushed'),
      remote: kind.name('Also push the tag to this remote'),
      force: kind.flag('When pushing, replace a tag of that name on the remote'),
    }),
  }),
  defineRequest({
    name: 'delete_tag',
    summary: 'Delete a tag',
    details: 'Local, remote or both. Whoever has fetched it keeps their copy.',
    example: 'delete the tag v1.0',
    needs: 'repository',
    args: () => ({ tags: kind.refs('The tags to delete'), ...scope() }),
  }),
] as const;
