import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask, World } from '../support/world.js';

/** An interactive rebase whose to-do list is edited by a sed script. */
const todo = (script: string, from = 'main') => `GIT_SEQUENCE_EDITOR="sed -i '${script}'" git rebase -qi ${from}`;
const aside = (commands: string) => `git stash -q; ${commands}; git stash pop -q --index`;
const MERGED = `${TOPIC}; git switch -qc side HEAD~2; save side.js 'Add a side'; git switch -q topic; git merge -q --no-edit side; git branch -qd side; save last.js 'Finish'`;
const PAIR = "git switch -qc topic; echo a >a.js; echo b >>README.md; git add .; save c.js 'Add several'";
const ANN = "--author 'Ann Lee <ann@example.com>'";

describe('editing history', () => {
  test.each<[string, RecipeCase]>([
    [
      'amends a named file, leaving other staged work',
      {
        given: `${TOPIC}; ${DIRTY}`,
        say: ask('amend', { commits: ['HEAD'], files: ['loose.txt'] }),
        likeGit: 'git add loose.txt; git commit -q --amend --no-edit loose.txt',
      },
    ],
    [
      'amends what is staged into an older commit',
      {
        given: `${TOPIC}; ${DIRTY}`,
        say: ask('amend', { commits: ['HEAD~2'], area: 'staged' }),
        likeGit: `git commit -q --fixup HEAD~2; ${aside('git rebase -qi --autosquash main')}`,
      },
    ],
    [
      'changes the author of several commits, hosted',
      {
        given: PUSHED_TOPIC,
        hosted: true,
        say: ask('amend', { commits: ['HEAD', 'HEAD~1'], author: 'Ann Lee <ann@example.com>' }),
        likeGit: `git rebase -q HEAD~2 --exec "git commit -q --amend --no-edit ${ANN}"; git push -qf`,
      },
    ],
    [
      'rewords below an empty commit, asking for the message',
      {
        given: `${TOPIC}; git commit -q --allow-empty -m Empty; ${DIRTY}`,
        say: [ask('reword', { commits: [{ by: 'search', words: 'tracing' }] }), 'Trace'],
        likeGit: aside(todo('2a exec git commit -q --amend -m Trace')),
      },
    ],
    [
      'squashes the last commits, joining their messages',
      {
        given: `git switch -qc topic; colleague save a.js First; save b.js Second; save c.js Third; ${DIRTY}`,
        say: ask('squash', { count: 3 }),
        likeGit: aside(todo('2,3s/pick/squash/')),
      },
    ],
    [
      'squashes commits that are not neighbours, hosted',
      {
        given: PUSHED_TOPIC,
        hosted: true,
        say: ask('squash', { commits: ['HEAD', 'HEAD~2'] }),
        likeGit: `${todo('2{h;d};3{s/pick/squash/;G}')}; git push -qf`,
      },
    ],
    [
      'squashes a branch onto the main that it merged in',
      {
        given: `${TOPIC}; git switch -q main; colleague save guide.md Guide; git switch -q topic; git merge -q --no-edit main`,
        say: ask('squash', { commits: { all: true }, message: 'Add it all' }),
        likeGit: "git reset -q --soft main; git commit -qm 'Add it all'",
      },
    ],
    [
      'drops commits that are not neighbours',
      {
        given: `${TOPIC}; save last.js Finish`,
        say: ask('drop_commit', { commits: ['HEAD~1', 'HEAD~3'] }),
        likeGit: todo('1d;3d'),
      },
    ],
    [
      'drops a commit below a merge, which stays',
      {
        given: MERGED,
        say: ask('drop_commit', { commits: [{ by: 'search', words: 'form' }] }),
        likeGit: todo('/^pick.*Add the form/d', '--rebase-merges main'),
      },
    ],
    [
      'moves a commit, and a stacked branch along',
      {
        given: `${TOPIC}; git switch -qc stacked; save top.js Top; git switch -q topic`,
        say: [
          ask('reorder_commits', {
            commits: [{ by: 'search', words: 'Add the button' }],
            placement: 'before',
            at: { by: 'search', words: 'form' },
          }),
          'Move stacked along too',
        ],
        likeGit: `${todo('1{h;d};2{H;d};3G')}; git rebase -q --onto topic topic@{1} stacked; git switch -q topic`,
      },
    ],
    [
      'swaps the last two commits',
      { given: TOPIC, say: ask('reorder_commits', { count: 2, placement: 'swap' }), likeGit: todo('2{h;d};3G') },
    ],
    [
      'splits a commit by file',
      {
        given: PAIR,
        say: ask('split_commit'),
        likeGit:
          'git reset -q HEAD~; for f in README.md a.js c.js; do git add $f; git commit -qm "Add several ($f)"; done',
      },
    ],
    [
      'splits a file out of a commit below a merge',
      {
        given: `${PAIR}; git switch -qc side main; save side.js Side; git switch -q topic; git merge -q --no-edit side`,
        say: ask('split_commit', { commits: ['HEAD~1'], files: ['a.js'] }),
        likeGit:
          "git reset -q --hard HEAD~; git reset -q --soft HEAD~; git commit -qm 'Add several' README.md c.js; git commit -qm 'Add several (a.js)'; git merge -q --no-edit side",
      },
    ],
    [
      'takes a file out of the last commit',
      {
        given: PAIR,
        say: ask('remove_file_from_commit', { files: ['README.md'], commits: ['HEAD'] }),
        likeGit: 'git reset -q HEAD~ README.md; git commit -q --amend --no-edit',
      },
    ],
    [
      'takes a new file out of an older commit, leaving it on disk',
      {
        given: `${PAIR}; save last.js Finish`,
        say: ask('remove_file_from_commit', { files: ['a.js'], commits: ['HEAD~1'] }),
        likeGit:
          'git rm -q --cached a.js; git commit -q --fixup HEAD~; mv a.js ..; git rebase -qi --autosquash main; mv ../a.js .',
      },
    ],
    [
      'purges a file from every branch, keeping merges',
      {
        given: `${MERGED}; git branch other HEAD~1; git tag v1; echo x >>README.md; git stash -q`,
        say: ask('purge_file', { files: ['form.js'] }),
        likeGit:
          "cp form.js ..; FILTER_BRANCH_SQUELCH_WARNING=1 git filter-branch --prune-empty --index-filter 'git rm -q --cached --ignore-unmatch form.js' -- topic other; mv ../form.js .",
        mentions: ['rotate', 'the tag v1', 'stash@{0}', 'pins', 'untracked: form.js'],
      },
    ],
    [
      'purges by pattern, hosted',
      {
        given: `${TOPIC}; save keys/a.pem 'Add a key'; save last.js Finish; git push -qu origin topic`,
        hosted: true,
        say: ask('purge_file', { files: ['*.pem'] }),
        likeGit: `${todo('4d')}; git push -qf`,
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test('edits from the root, keeping dates and legacy messages', async () => {
    const world = World.create(
      `git remote remove origin; printf 'caf\\351\\n' >../message; git -c i18n.commitEncoding=ISO-8859-1 commit -q --allow-empty -F ../message`,
    );
    const last = () => world.sh("git cat-file commit HEAD | grep -av '^parent\\|^committer' | od -c");
    const [before, date] = [last(), world.sh('git log -1 --format=%ad HEAD~3')];
    await world.carryOut(ask('reword', { commits: [{ by: 'root' }], message: 'Start' }));
    await world.carryOut(ask('reorder_commits', { commits: ['HEAD~1', 'HEAD~2'], placement: 'swap' }));
    await world.carryOut(ask('squash', { commits: ['HEAD~3', 'HEAD~2'] }));
    expect(world.sh('git log --format=%s')).toBe('café\nAdd lines\nStart');
    expect([last(), world.sh('git log -1 --format=%ad HEAD~2')]).toEqual([before, date]);
    await world.carryOut(ask('squash', { commits: ['HEAD', 'HEAD~1'] }));
    expect(world.sh('git log -1 --format=%B')).toBe('Add lines\n\ncafé');
  });

  test('knows "that commit" after it has been rewritten', async () => {
    const world = World.create(TOPIC);
    await world.carryOut(ask('reword', { commits: [{ by: 'search', words: 'tracing' }], message: 'Trace' }));
    await world.carryOut(ask('drop_commit', { commits: [{ by: 'discussed' }] }));
    expect(world.sh('git log --format=%s main..')).toBe('Add the button\nAdd the form');
  });

  test('a purge names a renamed copy, and then offers to forget', async () => {
    const world = World.create(`${TOPIC}; git mv trace.js log.js; git commit -qm Rename`);
    expect((await world.preview(ask('purge_file', { files: ['log.js'] }))).text).toMatch(
      'also in the history as trace.js',
    );
    expect((await world.say('yes')).text).toMatch('Forget the pins');
  });

  test.each([
    ['an amend with nothing to add', TOPIC, ask('amend'), 'refusal', 'no uncommitted changes'],
    ['an amend with nothing staged', `${TOPIC}; echo x >x.js`, ask('amend'), 'question', 'x.js'],
    [
      'a squash of one commit',
      'git switch -qc topic; save a A',
      ask('squash', { commits: { all: true } }),
      'refusal',
      'only one',
    ],
    [
      'a move across a merge',
      MERGED,
      ask('reorder_commits', { commits: ['HEAD', 'HEAD~2'], placement: 'swap' }),
      'refusal',
      'across the merge',
    ],
    ['a split of one file', TOPIC, ask('split_commit'), 'refusal', 'split by file'],
    [
      'a file that is not in the commit',
      TOPIC,
      ask('remove_file_from_commit', { files: ['form.js'], commits: ['HEAD'] }),
      'refusal',
      'does not change form.js',
    ],
    [
      'untracked files among the staged',
      `${TOPIC}; ${DIRTY}`,
      ask('amend', { area: 'staged', untracked: true }),
      'refusal',
      'not among the staged',
    ],
    [
      'two places for one commit',
      TOPIC,
      ask('reorder_commits', { commits: ['HEAD~2'], placement: 'newest', at: 'HEAD~1' }),
      'refusal',
      'not both',
    ],
    [
      'one message for a commit of each file',
      PAIR,
      ask('split_commit', { files: {}, message: 'Part' }),
      'refusal',
      'one message',
    ],
    [
      'files that give another number of parts',
      PAIR,
      ask('split_commit', { files: ['a.js'], parts: 3 }),
      'question',
      '2 commits, not 3',
    ],
    [
      'a purge of only what is excepted',
      PAIR,
      ask('purge_file', { files: { paths: ['a.js'], except: ['a.js'] } }),
      'refusal',
      'no file',
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mention) => {
    await checkNoChange({ given, say, kind, mentions: [mention] });
  });

  test.each([
    ['purge a protected branch', ask('purge_file', { files: ['lines.txt'] }), 'refusal', ['protected', 'rotate']],
    ['add a file', ask('amend', { files: ['lines.txt'] }), 'answer', ['git add -- lines.txt', 'git commit --amend']],
    [
      'add all but one file',
      ask('amend', { files: { except: ['a.js'] }, message: 'New' }),
      'answer',
      ["git add --update -- . ':!a.js'", 'git commit --amend -m New'],
    ],
  ])('hosted, explains why it cannot %s', async (_, say, kind, mentions) => {
    await checkNoChange({ say, hosted: true, kind, mentions });
  });
});

describe.each([
  ['"continue"', (world: World) => world.carryOut(ask('continue_operation'))],
  ['plain git', (world: World) => world.sh('git add -u; git rebase --continue')],
])('an edit paused at a conflict is finished by %s', (_, finish) => {
  const EDITS =
    "git switch -qc topic; save a.js One; save lines.txt Two 'two\\n'; save lines.txt Three 'three\\n'; save b.js Four";
  const BY_HAND = 'Start it, and I will resolve the conflict by hand';

  test.each([
    ['a drop', ask('drop_commit', { commits: ['HEAD~2'] }), 'fixed', 'Four\n\nThree\n\nOne'],
    // Resolved so that the commit which follows applies cleanly.
    ['a squash', ask('squash', { commits: ['HEAD~1', 'HEAD~3'] }), 'two', 'Four\n\nOne\n\nThree'],
  ])('%s', async (_, say, resolution, messages) => {
    const world = World.create(EDITS);
    await world.carryOut([say, BY_HAND]);
    expect(world.read('lines.txt')).toMatch('<<<<<<<');
    world.sh(`echo ${resolution} >lines.txt`);
    await finish(world);
    expect(world.snapshot()).toMatchObject({ head: 'refs/heads/topic', paused: [], status: '' });
    expect(world.sh('git log --format=%B main..')).toBe(messages);
    expect(world.read('lines.txt')).toBe(`${resolution}\n`);
  });
});
