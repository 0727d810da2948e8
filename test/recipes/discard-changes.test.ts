import { describe, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY } from '../support/situations.js';
import { ask } from '../support/world.js';

describe('discard_changes', () => {
  test.each<[string, RecipeCase]>([
    [
      'everything tracked',
      {
        given: DIRTY,
        say: ask('discard_changes'),
        likeGit: 'git reset --hard',
        mentions: ['README.md', 'src/main.js', 'Untracked files stay: loose.txt'],
      },
    ],
    [
      'one file, by its base name',
      {
        given: DIRTY,
        say: ask('discard_changes', { files: ['main.js'] }),
        likeGit: 'git checkout HEAD -- src/main.js',
      },
    ],
    [
      'a folder',
      { given: DIRTY, say: ask('discard_changes', { files: ['src/'] }), likeGit: 'git checkout HEAD -- src' },
    ],
    [
      'all but one file',
      {
        given: DIRTY,
        say: ask('discard_changes', { files: { except: ['README.md'] } }),
        likeGit: 'git checkout HEAD -- src',
      },
    ],
    [
      'only the unstaged part',
      {
        given: `${DIRTY}; echo more >>src/main.js`,
        say: ask('discard_changes', { area: 'unstaged' }),
        likeGit: 'git restore .',
      },
    ],
    [
      'untracked files too',
      { given: DIRTY, say: [ask('discard_changes'), '1'], likeGit: 'git reset --hard; git clean -fd' },
    ],
    [
      'deletions, additions and modes',
      {
        given: 'rm -r src; chmod +x README.md; echo new >new.txt; git add new.txt; ln -sf README.md lines.txt',
        say: ask('discard_changes'),
        likeGit: 'git reset --hard',
      },
    ],
    [
      'a file that became a folder',
      {
        given: 'rm lines.txt; mkdir lines.txt; echo inner >lines.txt/inner',
        say: ask('discard_changes'),
        likeGit: 'git reset --hard',
        mentions: ['lines.txt/inner'],
      },
    ],
    [
      'with line endings converted',
      {
        given: "git config core.autocrlf true; printf 'mixed\\r\\nendings\\n' >>README.md",
        say: ask('discard_changes'),
        likeGit: 'git reset --hard',
      },
    ],
    [
      'an intention to add',
      { given: 'echo soon >soon.txt; git add -N soon.txt', say: ask('discard_changes'), likeGit: 'git reset --hard' },
    ],
    [
      'awkward names',
      {
        given: `for name in -rf 'a $(b) *.txt' $'line\\nbreak' $'caf\\351'; do save "$name" Odd; done; for name in -rf 'a $(b) *.txt' $'line\\nbreak' $'caf\\351'; do echo edit >>"./$name"; done`,
        say: ask('discard_changes', { files: { except: ['README.md'] } }),
        likeGit: 'git reset --hard',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['a clean checkout', '', ask('discard_changes'), 'refusal', ['no uncommitted changes']],
    [
      'a file without changes',
      DIRTY,
      ask('discard_changes', { files: ['lines.txt'] }),
      'refusal',
      ['lines.txt has no'],
    ],
    ['a misspelt file', DIRTY, ask('discard_changes', { files: ['mian.js'] }), 'question', ['src/main.js']],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('on a remote, gives the command to run at home', async () => {
    await checkNoChange({
      hosted: true,
      say: ask('discard_changes', { files: ['src/main.js'] }),
      kind: 'answer',
      mentions: ['git restore --source=HEAD --staged --worktree -- src/main.js'],
    });
  });
});
