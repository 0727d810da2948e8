import { expect, test } from 'vitest';
import { march, request, rev, step } from './context.js';

test.each([
  ['git reset --soft HEAD^^', 'undo_commits', { count: 2, changes: 'staged' }],
  ['git reset a1b2c3d', 'undo_commits', { at: rev('a1b2c3d'), changes: 'unstaged' }],
  ['`git reset —hard HEAD~1`', 'undo_commits', { force: true, count: 1, changes: 'discard' }],
  ['git reset --hard', 'discard_changes', {}],
  ['git reset --hard origin/main', 'reset_to_remote', { force: true, source: 'origin/main' }],
  ['git reset HEAD app.js', 'unstage', { files: ['app.js'] }],
  ['git checkout -- .', 'discard_changes', { files: ['.'], area: 'unstaged' }],
  ['git checkout release -- app.js', 'restore_file', { files: ['app.js'], at: rev('release') }],
  ['git checkout -', 'switch_branch', { branch: '-' }],
  ['checkout -b Fix', 'create_branch', { newName: 'Fix', switchTo: true }],
  ['git restore --staged app.js', 'unstage', { files: ['app.js'] }],
  ['git commit -am "Fix: the thing"', 'commit', { area: 'both', message: 'Fix: the thing' }],
  ['git commit --amend -m "x y"', 'reword', { message: 'x y' }],
  ['git revert -m 1 a1b2c3d', 'revert', { commits: [rev('a1b2c3d')] }],
  ['git cherry-pick --abort', 'abort_operation', { operation: 'cherry_pick' }],
  ['git merge --no-ff feature', 'merge', { source: 'feature', strategy: 'no_ff' }],
  ['git branch spare', 'create_branch', { newName: 'spare', switchTo: false }],
  ['git checkout -b docs/refresh', 'create_branch', { newName: 'docs/refresh', switchTo: true }],
  ['git branch -D login', 'delete_branch', { branches: ['login'], force: true }],
  ['git branch -m login auth', 'rename_branch', { branch: 'login', newName: 'auth' }],
  ['git push origin :login', 'delete_branch', { branches: ['login'], where: 'remote', remote: 'origin' }],
  ['git push origin --delete v1.0', 'delete_tag', { tags: ['v1.0'], where: 'remote', remote: 'origin' }],
  ['git stash pop', 'unstash', { stashAction: 'pop' }],
  ['git clean -fdx', 'clean_untracked', { ignored: true }],
  ['git rm -r --cached build/', 'untrack_file', { files: ['build/'] }],
  ['git log --oneline -5 --since=yesterday', 'log', { commits: { count: 5, since: march(11) } }],
  ['git config --global user.name "Al Kim"', 'config', { key: 'name', value: 'Al Kim', global: true }],
  ['git diff main...feature', 'diff', { branch: 'feature', from: 'main', mergeBase: true }],
  ['git blame -L 2,+3 v1.0 app.js', 'blame', { at: rev('v1.0'), files: ['app.js'], firstLine: 2, lastLine: 4 }],
  ['git restore --source=HEAD~1 app.js', 'restore_file', { at: rev('HEAD~1'), files: ['app.js'], area: 'unstaged' }],
  ['git reset HEAD~3 app.js', 'restore_file', { at: rev('HEAD~3'), files: ['app.js'], area: 'staged' }],
  ['git reset --hard HEAD app.js', 'discard_changes', { files: ['app.js'] }],
  ['git clean -fX', 'clean_untracked', { ignored: true, untracked: false }],
  ['git stash -a', 'stash', { ignored: true }],
  ['git stash --keep-index', 'stash', { area: 'unstaged' }],
  ['git config pull.rebase merges', 'config', { key: 'pull_mode', value: 'merges' }],
  ['git commit -m "One" -m "Two"', 'commit', { message: 'One\n\nTwo' }],
  ['git commit -m thanks', 'commit', { message: 'thanks' }],
  ['git push -f origin main please', 'push', { remote: 'origin', branch: 'main', force: true }],
  ['git push origin :refs/tags/v1.0', 'delete_tag', { tags: ['v1.0'], where: 'remote', remote: 'origin' }],
  ["git log --author='Al Kim'", 'log', { commits: { author: 'Al Kim' } }],
  ['git add "my notes.txt"', 'stage', { files: ['my notes.txt'] }],
])('%s', async (text, name, args) => {
  expect(await request(text)).toEqual({ steps: [step(name, args)], probability: 1, unclear: [] });
});

test('a chain of commands is several steps', async () => {
  expect((await request('git add . && git commit -m wip; git push')).steps.map(({ name }) => name)).toEqual([
    'stage',
    'commit',
    'push',
  ]);
});

test.each([
  ['git merge -X ours feature', '-X'],
  ['git push --mirror', '--mirror'],
  ['git clean -n', '-n'],
  ['git stash drop old', 'old'],
  ['git reset --soft HEAD', '--soft'],
  ['git log -n many', '-n'],
  ['git commit -m', '-m'],
  ['git blame -L /start/ app.js', '-L'],
  ['git config core.editor vim', 'core.editor'],
])('an option that is not understood is reported: %s', async (text, option) => {
  expect((await request(text)).unclear).toContain(option);
});

test('a sentence that only starts like a command is not parsed as one', async () => {
  expect((await request('git pull gave me conflicts')).steps[0]?.name).not.toBe('pull');
});
