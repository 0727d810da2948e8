import { describe, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask } from '../support/world.js';

/** Someone else works on a branch in their own clone and pushes it, so nothing here knows yet. */
const elsewhere = (branch: string, work: string) =>
  `git clone -q -b ${branch} ../origin.git ../other; (cd ../other; ${work}; git push -qf); rm -rf ../other`;
const BEHIND = elsewhere('main', "colleague save guide.md 'Write the guide'");
const DIVERGED = `${BEHIND}; ${TWO_COMMITS}`;
const REWRITTEN = `${PUSHED_TOPIC}; ${elsewhere('topic', "git reset -q --hard HEAD~; colleague save link.js 'Add a link'")}; save mine.js 'Add mine'`;

describe('pull', () => {
  test.each<[string, RecipeCase]>([
    ['fast-forwards', { given: BEHIND, say: ask('pull'), likeGit: 'git pull --ff-only', mentions: ['fast-forward'] }],
    [
      'merges when told to',
      {
        given: DIVERGED,
        say: [ask('pull'), 'Merge: join the two with a merge commit'],
        likeGit: 'git pull --no-rebase --no-edit',
      },
    ],
    [
      'follows pull.rebase, around uncommitted work',
      {
        given: `${DIVERGED}; git config pull.rebase true; ${DIRTY}`,
        say: ask('pull'),
        likeGit: 'git stash; git pull; git stash pop --index',
      },
    ],
    [
      'follows a rewritten upstream',
      {
        given: REWRITTEN,
        say: [ask('pull'), 'Follow it, and replay only my newer commits on top'],
        likeGit: 'git pull --rebase',
        mentions: [/force-push.*Add the button/],
      },
    ],
    [
      'starts an unborn branch',
      {
        given: 'git switch -q --orphan fresh',
        say: ask('pull', { source: 'main', remote: 'origin' }),
        likeGit: 'git pull origin main',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['a branch that is up to date', TWO_COMMITS, ask('pull'), 'answer', ['already up to date']],
    ['branches that have diverged', DIVERGED, ask('pull'), 'question', ['2 commits', '1 commit', 'Merge or rebase?']],
    ['no upstream', TOPIC, ask('pull'), 'refusal', ['no upstream', 'Use origin/main instead', 'Push topic']],
    [
      'an unknown remote',
      '',
      ask('pull', { source: 'main', remote: 'orign' }),
      'question',
      ['no remote called orign', 'origin'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('gives the command to run at home in a hosted clone', async () => {
    await checkNoChange({
      hosted: true,
      say: ask('pull', { strategy: 'rebase' }),
      kind: 'answer',
      mentions: ['git pull --rebase'],
    });
  });
});

describe('reset_to_remote', () => {
  test.each<[string, RecipeCase]>([
    [
      'keeps uncommitted work, and the commits on request',
      {
        given: `${DIVERGED}; ${DIRTY}`,
        say: [ask('reset_to_remote', { source: 'origin/main' }), 'Keep my commits on a new branch'],
        likeGit: 'git fetch; git branch kept-add-one; git stash; git reset --keep origin/main; git stash pop --index',
        mentions: ['Throw my uncommitted changes away too'],
      },
    ],
    [
      'throws uncommitted work away when forced',
      {
        given: `${DIVERGED}; ${DIRTY}`,
        say: ask('reset_to_remote', { source: 'origin/main', force: true }),
        likeGit: 'git fetch; git reset --hard origin/main',
        mentions: ['README.md'],
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test('says so where only uncommitted changes differ', async () => {
    await checkNoChange({
      given: DIRTY,
      say: ask('reset_to_remote', { source: 'origin/main' }),
      kind: 'refusal',
      mentions: ['Only your uncommitted changes differ'],
    });
  });
});
