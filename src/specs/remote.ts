import { isValidRefName } from '../git/names.js';
import { git } from '../text/shell.js';
import * as kind from './kinds.js';
import { always, defineRequest } from './spec.js';

const PULL_OPTIONS = {
  merge: ['--no-rebase'],
  rebase: ['--rebase'],
  ff_only: ['--ff-only'],
  no_ff: ['--no-rebase', '--no-ff'],
  squash: ['--no-rebase', '--squash'],
};

const pullSource = () => ({
  branch: kind.name('The local branch to update. By default, the current one'),
  source: kind.name(
    'The remote branch, as main or origin/main. By default the upstream, or else the one of the same name',
  ),
  remote: kind.name("The remote to fetch from. By default, the branch's own"),
});

/** The remote and branch as git's arguments, for a checkout whose remotes we cannot see. */
function remoteAndBranch({ remote, source }: { remote?: string; source?: string }): string[] {
  const [, prefix, name = source] = /^(origin|upstream)\/(.+)$/.exec(source ?? '') ?? [];
  const names = name ? [prefix ?? remote ?? 'origin', name] : remote ? [remote] : [];
  return names.every(isValidRefName) ? names : [];
}

export const REMOTE = [
  defineRequest({
    name: 'fetch',
    summary: 'Check the remote for news',
    details:
      'Needs no approval, as only remote-tracking branches move. It fetches no tags, and keeps its record of branches that are gone.',
    example: 'fetch',
    needs: 'checkout',
    onlyAnswers: always,
    args: () => ({
      remote: kind.name("The remote to fetch. By default, the current branch's"),
      all: kind.flag('Fetch every remote'),
      branch: kind.name('The branch to compare with its upstream afterwards. By default, the current one'),
      tags: kind.flag('Say whether the remote has tags that are missing here, even if none is'),
    }),
    withoutCheckout: () => ({
      words: 'My copy is up to date: I fetch before every request.',
      commands: [git('fetch')],
    }),
  }),
  defineRequest({
    name: 'pull',
    summary: "Bring in the remote's changes",
    details: 'Fast-forwards where it can. Otherwise it follows `pull.rebase`, or else asks: merge or rebase.',
    example: 'pull',
    needs: 'checkout',
    args: () => ({
      ...pullSource(),
      strategy: kind.oneOf(['merge', 'rebase', 'ff_only', 'no_ff', 'squash'], "How to bring the remote's commits in"),
    }),
    withoutCheckout: (args) => [git('pull', ...PULL_OPTIONS[args.strategy ?? 'ff_only'], ...remoteAndBranch(args))],
  }),
  defineRequest({
    name: 'push',
    summary: 'Push to the remote',
    details:
      'A first push sets the upstream. A push that would be rejected says why, and offers the way on. Forcing uses a lease, and is refused on a protected branch; see [Remotes](remotes.md).',
    example: 'push',
    needs: 'checkout',
    args: () => ({
      branch: kind.name('The branch or tag to push. By default, the current branch'),
      target: kind.name("The branch's name on the remote, as x or origin/x"),
      remote: kind.name('The remote to push to. By default, where `git push` would'),
      force: kind.flag('Overwrite what the remote has'),
      tags: kind.flag('Push every tag, and a branch only if one is named. If `branch` names a tag, only that tag'),
    }),
  }),
  defineRequest({
    name: 'undo_push',
    summary: 'Take back a push',
    details:
      "Puts the remote branch back, also after someone's force-push. On a protected branch it reverts what the push added instead, and of a pull's merge keeps the remote's side. Your own branch stays as it is.",
    example: 'undo my last push',
    needs: 'repository',
    args: () => ({
      branch: kind.name('The branch that was pushed to. By default, where the current branch is pushed'),
      remote: kind.name('The remote that was pushed to'),
      commits: kind.commits("The remote branch's commits to take back, in place of the last push"),
      at: kind.point('The commit to put the remote branch back to, in place of where it was before the push'),
      force: kind.flag('Undo the last force-push, whoever made it'),
      target: kind.name('The branch that the commits were meant for. They are pushed there instead'),
    }),
  }),
  defineRequest({
    name: 'set_upstream',
    summary: 'Set which remote branch this one follows',
    details: "Tracks the remote's branch of the same name, unless you name another. The remote branch must exist.",
    example: 'track origin/main',
    needs: 'checkout',
    args: () => ({
      branch: kind.name('The local branch. By default, the current one'),
      target: kind.name('The remote branch to track, as main or origin/main'),
      remote: kind.name('The remote that has it'),
      unset: kind.flag('Track nothing'),
    }),
    withoutCheckout({ branch, target, unset }) {
      const option = unset ? '--unset-upstream' : target && `--set-upstream-to=${target}`;
      const named = branch && isValidRefName(branch) ? branch : undefined;
      return {
        words: 'What a branch tracks is a setting on your own computer, which I cannot reach from here.',
        commands: [
          option ? git('branch', option, ...(named ? [named] : [])) : git('push', '-u', 'origin', named ?? 'HEAD'),
        ],
      };
    },
  }),
  defineRequest({
    name: 'reset_to_remote',
    summary: 'Make this branch match the remote',
    details: 'Your own commits leave the branch, and undo brings them back. Uncommitted changes stay.',
    example: 'make my branch match the remote',
    needs: 'checkout',
    restores: true,
    args: () => ({
      ...pullSource(),
      force: kind.flag('Throw uncommitted changes away too, as `git reset --hard` does'),
      keepCommits: kind.flag('Keep the commits that leave on a new branch'),
      newName: kind.name('Keep those commits on a new branch of this name'),
    }),
    withoutCheckout(args) {
      const [remote, name] = remoteAndBranch(args);
      return [
        git('fetch', ...(remote ? [remote] : [])),
        git('reset', args.force ? '--hard' : '--keep', name ? `${remote}/${name}` : '@{upstream}'),
      ];
    },
  }),
  defineRequest({
    name: 'open_pr',
    summary: 'Open a pull request',
    details:
      "On [GitHub](github.md), pushes if need be and opens it. Elsewhere, says what to open by hand (branch, base and title), and offers a push if one is needed. It links to the form where the host's name shows it to be GitHub, GitLab, Bitbucket, Gitea or Forgejo; the links are not tested against those sites.",
    example: 'open a pull request',
    needs: 'repository',
    onlyAnswers: (_, { hasForge }) => !hasForge,
    args: () => ({
      branch: kind.name('The branch with the work. By default, the current one'),
      target: kind.name("The branch to merge into. By default, the remote's default branch"),
      message: kind.message("The title. By default, the last commit's subject"),
      remote: kind.name("The remote to open it on. By default, the upstream's"),
    }),
  }),
] as const;
