import { describe, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, DIVERGED, PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask } from '../support/world.js';

const EDITED_TWICE =
  "sed -i s/5/five/ lines.txt; git commit -qam 'Spell five'; sed -i s/five/cinq/ lines.txt; git commit -qam 'Translate'";

const revertOf = (words: string) => ask('revert', { commits: [{ by: 'search', words }] });

describe('revert', () => {
  test.each<[string, RecipeCase]>([
    [
      'an older commit',
      {
        given: TWO_COMMITS,
        say: revertOf('Add one'),
        likeGit: 'git revert --no-edit HEAD~',
      },
    ],
    [
      'several commits',
      { given: TWO_COMMITS, say: ask('revert', { count: 2 }), likeGit: 'git revert --no-edit HEAD HEAD~' },
    ],
    [
      'a range',
      {
        given: TWO_COMMITS,
        say: ask('revert', { commits: { range: { from: 'HEAD~2', to: 'HEAD' } } }),
        likeGit: 'git revert --no-edit HEAD~2..HEAD',
      },
    ],
    [
      'a merge, against its first parent',
      {
        given: `${DIVERGED}; git switch -q main; git merge -q --no-edit topic`,
        say: ask('revert', { count: 1 }),
        likeGit: 'git revert --no-edit -m 1 HEAD',
        mentions: ['revert this revert'],
      },
    ],
    [
      'across a rename',
      {
        given:
          "sed -i s/5/five/ lines.txt; git commit -qam 'Spell five'; git mv lines.txt moved.txt; git commit -qm Move",
        say: revertOf('Spell five'),
        likeGit: 'git revert --no-edit HEAD~',
      },
    ],
    ['the root commit', { say: revertOf('Begin'), likeGit: 'git revert --no-edit HEAD~2' }],
    [
      'around uncommitted work',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: ask('revert', { count: 1 }),
        likeGit: 'git stash; git revert --no-edit HEAD; git stash pop --index',
      },
    ],
    [
      'taking a side in a conflict',
      {
        given: EDITED_TWICE,
        say: [revertOf('Spell five'), '1'],
        likeGit: 'git revert --no-edit -X theirs HEAD~',
      },
    ],
    [
      'on a remote branch',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('revert', { commits: [{ by: 'search', words: 'tracing' }], branch: 'topic' }),
        likeGit: 'git revert --no-edit HEAD~; git push',
      },
    ],
    [
      'on a protected branch',
      {
        hosted: true,
        say: ask('revert', { count: 1, branch: 'main' }),
        likeGit: 'git revert --no-edit HEAD; git push',
        undoable: false,
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['a conflict', EDITED_TWICE, revertOf('Spell five'), 'question', ['conflict', 'lines.txt', '<<<<<<< main', 'cinq']],
    ['words that fit two commits', TWO_COMMITS, revertOf('Add'), 'question', ['Add one', 'Add two']],
    ['words that fit none', '', revertOf('Polish the brass'), 'refusal', ['Polish the brass']],
    ['a commit of another branch', `${DIVERGED}`, revertOf('Write the guide'), 'refusal', ['is not on topic']],
    [
      'changes that are gone already',
      `${TWO_COMMITS}; git rm -q one.txt; git commit -qm Tidy`,
      revertOf('Add one'),
      'refusal',
      ['nothing to revert'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });
});
