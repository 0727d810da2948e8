import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, PUSHED_TOPIC } from '../support/situations.js';
import { ask, UNDO, World } from '../support/world.js';

const IGNORING = "save .gitignore Ignore '*.log'; echo noise >debug.log";
const MERGING = `${CONFLICTING}; git merge -q main || true`;
const UNBORN = 'git switch -q --orphan fresh; echo a >a.txt; echo b >b.txt; git add .';
const DOCS_DELETED =
  "save docs/old.md Old; git rm -q docs/old.md; save docs/a.md A; save docs/b.md B; git rm -qr docs; git commit -qm 'Tidy'; save later.txt Later";

describe('requests about files', () => {
  test.each<[string, RecipeCase]>([
    [
      'stage all but one, deletions too',
      {
        given: `${DIRTY}; rm lines.txt`,
        say: ask('stage', { files: { except: ['README.md'] } }),
        likeGit: 'git add lines.txt loose.txt',
      },
    ],
    [
      'stage an ignored file, once confirmed',
      { given: IGNORING, say: [ask('stage', { files: ['debug.log'] }), '1'], likeGit: 'git add -f debug.log' },
    ],
    [
      'stage marks a conflict resolved',
      {
        given: `${MERGING}; echo both >lines.txt`,
        say: ask('stage', { files: ['lines.txt'] }),
        likeGit: 'git add lines.txt',
        mentions: ['as resolved'],
      },
    ],
    [
      'stage a submodule at another commit',
      {
        given: 'git init -q sub; (cd sub; save a A); git add sub; git commit -qm Sub; (cd sub; save b B)',
        say: ask('stage'),
        likeGit: 'git add sub',
      },
    ],
    [
      'unstage everything',
      { given: `${DIRTY}; git rm -q lines.txt; git add -N loose.txt`, say: ask('unstage'), likeGit: 'git reset' },
    ],
    [
      'unstage before the first commit',
      { given: UNBORN, say: ask('unstage', { files: ['a.txt'] }), likeGit: 'git rm --cached a.txt' },
    ],
    [
      'untrack and ignore a folder',
      {
        given: `${IGNORING}; save build/a.js A; save build/b.js B`,
        say: ask('untrack_file', { files: ['build/'], ignored: true }),
        likeGit: "git rm -r --cached build; printf '\\n/build/\\n' >>.gitignore; git add .gitignore",
      },
    ],
    [
      'untrack on a remote',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('untrack_file', { files: ['trace.js'] }),
        likeGit: "git rm --cached trace.js; git commit -m 'Stop tracking trace.js'; git push",
        mentions: ['teammates'],
      },
    ],
    [
      'commit what is staged, asking for the message',
      { given: DIRTY, say: [ask('commit'), 'Extend main'], likeGit: "git commit -m 'Extend main'" },
    ],
    [
      'commit named files, leaving what is staged',
      {
        given: DIRTY,
        say: ask('commit', { message: 'Notes', files: ['README.md', 'loose.txt'] }),
        likeGit: 'git add loose.txt; git commit -m Notes README.md loose.txt',
      },
    ],
    [
      'commit all on a detached HEAD',
      {
        given: `git switch -q --detach; ${DIRTY}; git reset -q`,
        say: [ask('commit', { message: 'Work' }), '1'],
        likeGit: 'git commit -am Work',
        mentions: ['on no branch'],
      },
    ],
    [
      'commit a file named without its ending',
      {
        given: DIRTY,
        say: ask('commit', { message: 'Notes', files: ['README'] }),
        likeGit: 'git commit -m Notes README.md',
      },
    ],
    [
      'commit for the first time',
      { given: UNBORN, say: ask('commit', { message: 'First' }), likeGit: 'git commit -m First' },
    ],
    [
      'commit every file',
      { given: DIRTY, say: ask('commit', { files: {}, message: 'Work' }), likeGit: 'git commit -am Work' },
    ],
    [
      'commit what is staged, less an exception',
      {
        given: `${DIRTY}; echo 10 >>lines.txt; git add lines.txt`,
        say: ask('commit', { files: { except: ['lines.txt'] }, message: 'Work' }),
        likeGit: 'git commit -m Work src',
      },
    ],
    [
      'commit during a merge',
      {
        given: `${MERGING}; echo both >lines.txt; git add lines.txt`,
        say: [ask('commit'), '1'],
        likeGit: 'git -c core.editor=true commit',
      },
    ],
    [
      'clean spares ignored files, exceptions and repositories',
      {
        given: `${IGNORING}; ${DIRTY}; mkdir tmp; echo x >tmp/x; git init -q inner; echo y >inner/y`,
        say: ask('clean_untracked', { files: { except: ['loose.txt'] } }),
        likeGit: 'git clean -fd -e loose.txt',
        mentions: ['inner/'],
      },
    ],
    [
      'clean ignored files too',
      { given: `${IGNORING}; ${DIRTY}`, say: ask('clean_untracked', { ignored: true }), likeGit: 'git clean -fdx' },
    ],
    [
      'restore a folder as of a commit',
      {
        given: 'save src/main.js Edit; save src/new.js New',
        say: ask('restore_file', { files: ['src'], at: 'HEAD~2' }),
        likeGit: 'git checkout HEAD~2 -- src',
        mentions: ['stay: src/new.js'],
      },
    ],
    [
      'restore a folder deleted in history',
      {
        given: DOCS_DELETED,
        say: ask('restore_file', { files: ['docs/'] }),
        likeGit: 'git checkout HEAD~2 -- docs',
        mentions: ['Tidy'],
      },
    ],
    [
      'restore a file deleted on disk, as it was staged',
      {
        given: `${DIRTY}; rm src/main.js`,
        say: ask('restore_file', { files: ['main.js'] }),
        likeGit: 'git restore src/main.js',
      },
    ],
    [
      'restore a file that only a stash has',
      {
        given: 'echo idea >idea.txt; git stash -qu',
        say: [ask('restore_file', { files: ['idea.txt'] }), '1'],
        likeGit: 'git checkout stash^3 -- idea.txt',
      },
    ],
    [
      'restore on a remote, by base name',
      {
        hosted: true,
        given: `${PUSHED_TOPIC}; git rm -q src/main.js; save x.txt Tidy; git push -q`,
        say: ask('restore_file', { files: ['main.js'] }),
        likeGit: "git checkout main -- src; git commit -m 'Restore src/main.js'; git push",
      },
    ],
    [
      'config sets a local value',
      {
        say: ask('config', { key: 'email', value: 'new@example.org' }),
        likeGit: 'git config user.email new@example.org',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['staging conflict markers', MERGING, ask('stage', { files: ['lines.txt'] }), 'question', ['conflict markers']],
    ['staging twice', DIRTY, ask('stage', { files: ['src/main.js'] }), 'answer', ['Already staged: src/main.js']],
    ['unstaging nothing', '', ask('unstage'), 'refusal', ['nothing to unstage']],
    ['committing a clean checkout', '', ask('commit', { message: 'Empty' }), 'refusal', ['nothing to commit']],
    ['cleaning only ignored files away', IGNORING, ask('clean_untracked'), 'refusal', ['1 ignored file']],
    [
      'a file that git never had',
      '',
      ask('restore_file', { files: ['thesis.docx'] }),
      'refusal',
      ['cannot bring it back', 'local history'],
    ],
    ['an unchanged file', 'save README.md Edit', ask('restore_file', { files: ['README.md'] }), 'question', ['Begin']],
    [
      'committing only what is staged, and untracked files',
      DIRTY,
      ask('commit', { area: 'staged', untracked: true }),
      'refusal',
      ['not staged'],
    ],
    [
      'committing an untracked file without untracked files',
      DIRTY,
      ask('commit', { files: ['loose.txt'], untracked: false }),
      'refusal',
      ['loose.txt has no changes'],
    ],
    ['a value for no setting', '', ask('config', { value: 'on' }), 'refusal', ['names no setting']],
    ['a bad setting', '', ask('config', { key: 'email', value: 'nonsense' }), 'refusal', ['you@example.com']],
    [
      'reading a setting',
      'git config color.ui never',
      ask('config', { key: 'colour' }),
      'answer',
      ['"never" in this repository'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('on a remote, a setting is a command to run at home', async () => {
    const say = ask('config', { key: 'pull_mode', value: 'rebase', global: true });
    await checkNoChange({ hosted: true, say, kind: 'answer', mentions: ['git config --global pull.rebase true'] });
  });

  test('a global setting is written outside the repository, and undone', async () => {
    const world = World.create();
    const where = 'git config --show-scope --get-all format.pretty || true';
    await world.carryOut(ask('config', { key: 'log_format', value: 'oneline', global: true }));
    expect(world.sh(where)).toBe('global\toneline');
    await world.carryOut(UNDO);
    expect(world.sh(where)).toBe('');
  });

  test('a failing pre-commit hook stops a commit, and nothing is staged', async () => {
    const hook = '.git/hooks/pre-commit';
    const world = World.create(`${DIRTY}; printf '#!/bin/sh\\necho lint failed; exit 1' >${hook}; chmod +x ${hook}`);
    const before = world.snapshot();
    await expect(world.carryOut(ask('commit', { message: 'Work', area: 'both' }))).rejects.toThrow('lint failed');
    expect(world.snapshot()).toEqual(before);
  });
});
