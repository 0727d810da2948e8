import { describe, expect, test } from 'vitest';
import type { StepInput } from '../../src/index.js';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const PARTLY_PUSHED = `${PUSHED_TOPIC}; ${TWO_COMMITS}`;

describe('commits in the plural, with no number', () => {
  test.each<[string, RecipeCase]>([
    [
      'are those that are not pushed',
      {
        given: TWO_COMMITS,
        say: ask('move_commits', { commits: { mine: true, several: true }, newName: 'spike' }),
        likeGit: 'git branch spike; git reset --keep HEAD~2',
        mentions: ['the commits that are not pushed'],
      },
    ],
    [
      'leave what is pushed',
      {
        given: PARTLY_PUSHED,
        say: ask('undo_commits', { commits: { mine: true, several: true } }),
        likeGit: 'git reset --soft HEAD~2',
      },
    ],
    [
      'give way to a number',
      {
        given: PARTLY_PUSHED,
        say: ask('undo_commits', { count: 1, commits: { mine: true, several: true } }),
        likeGit: 'git reset --soft HEAD~',
      },
    ],
    [
      'are asked about where all is pushed',
      {
        given: PUSHED_TOPIC,
        say: [ask('undo_commits', { commits: { mine: true, several: true } }), '3'],
        likeGit: 'git reset --soft HEAD~3',
      },
    ],
    [
      'are never the unpushed ones when called pushed',
      {
        given: PARTLY_PUSHED,
        say: [ask('revert', { commits: { several: true, pushed: true } }), '2'],
        likeGit: 'git revert --no-edit HEAD~2 HEAD~3',
      },
    ],
    [
      'are asked about when hosted',
      {
        given: PUSHED_TOPIC,
        hosted: true,
        say: [ask('revert', { commits: { mine: true, several: true }, branch: 'topic' }), 'the last 2'],
        likeGit: 'git revert --no-edit HEAD HEAD~; git push',
      },
    ],
  ])('%s', (_, recipeCase) => checkRecipe(recipeCase));
});

describe('the last pushed commit', () => {
  test.each([
    ['under unpushed ones', 1, PARTLY_PUSHED, 'HEAD~2'],
    ['with the one before it', 2, PARTLY_PUSHED, 'HEAD~2 HEAD~3'],
    ['at the tip', 1, PUSHED_TOPIC, 'HEAD'],
  ])('is reverted %s', (_, count, given, commits) =>
    checkRecipe({
      given,
      say: ask('revert', { count, commits: { pushed: true } }),
      likeGit: `git revert --no-edit ${commits}`,
    }),
  );

  test('is tagged', () =>
    checkRecipe({
      given: PARTLY_PUSHED,
      say: ask('create_tag', { at: { by: 'position', back: 0, pushed: true }, newName: 'v2' }),
      likeGit: 'git tag v2 HEAD~2',
    }));

  test('is shown, not the unpushed one on top of it', async () => {
    const say = ask('show_commit', { commits: [{ by: 'position', back: 0, pushed: true }] });
    await checkNoChange({ given: PARTLY_PUSHED, say, kind: 'answer', mentions: ['Add the button'] });
  });
});

test('going back to before a commit that is named by its subject', () =>
  checkRecipe({
    given: TOPIC,
    say: ask('undo_commits', { commits: { range: { from: { by: 'search', words: 'tracing' }, inclusive: true } } }),
    likeGit: 'git reset --soft HEAD~2',
  }));

test.each([
  [TOPIC, 'git switch -c spike main; git cherry-pick topic; git branch -f topic topic~; git switch topic'],
  [TWO_COMMITS, 'git branch spike; git reset --keep HEAD~'],
])('a new branch off main takes only the commits that were named: %#', (given, likeGit) =>
  checkRecipe({ given, say: ask('move_commits', { count: 1, at: 'main', newName: 'spike' }), likeGit }),
);

describe('a selection of commits', () => {
  type Selection = NonNullable<Extract<StepInput, { name: 'drop_commit' }>['args']>['commits'];
  const day = (number: number) => `2020-01-0${number}T12:00:00Z`;
  const commit = (name: string, number: number) =>
    `touch ${name}; git add .; GIT_COMMITTER_DATE=${day(number)} git commit -qm ${name}`;
  const theirs = (name: string, number: number) =>
    `${commit(name, number)} --author 'Colleague <colleague@example.com>'`;
  // On main: z. On topic: a, b and c, which are pushed, then d, e and f. The colleague made z, b and e.
  const HISTORY = `git init -q -b main; git init -q --bare ../origin.git; git remote add origin ../origin.git
${commit('root', 1)}; ${theirs('z', 2)}; git switch -qc topic
${commit('a', 3)}; ${theirs('b', 4)}; ${commit('c', 5)}; git push -qu origin main topic
${commit('d', 6)}; ${theirs('e', 7)}; ${commit('f', 8)}
for back in 0 1 2 3 4 5 6; do git tag $(git log -1 --format=%s HEAD~$back) HEAD~$back; done`;
  const aToE = { from: 'a', to: 'e', inclusive: true };

  test.each<[Selection, string, string?]>([
    [{ named: ['b', 'e'] }, 'be'],
    [{ range: { from: 'c' } }, 'def'],
    [{ range: { from: 'e', to: 'b', inclusive: true } }, 'bcde'],
    [{ all: true }, 'abcdef'],
    [{ unpushed: true }, 'def'],
    [{ pushed: true }, 'c'],
    [{ author: 'colleague' }, 'e'],
    [{ since: day(7) }, 'ef'],
    [{ until: day(4), since: day(3) }, 'ab'],
    [{ count: 2 }, 'ef'],
    [{ several: true }, 'def'],
    [{ except: ['e'] }, 'df'],

    [{ named: ['z', 'b', 'e'], all: true }, 'be'],
    [{ named: ['b', 'e'], unpushed: true }, 'e'],
    [{ named: ['b', 'e'], pushed: true }, 'b'],
    [{ named: ['b', 'c'], author: 'me' }, 'c'],
    [{ named: ['b', 'd', 'e'], count: 2 }, 'de'],
    [{ named: ['b', 'e'], except: ['e'] }, 'b'],
    [{ range: aToE, unpushed: true }, 'de'],
    [{ range: aToE, pushed: true }, 'abc'],
    [{ range: aToE, until: day(4) }, 'ab'],
    [{ range: aToE, author: 'colleague', except: ['e'] }, 'b'],
    [{ all: true, pushed: true }, 'abc'],
    [{ all: true, author: 'colleague' }, 'be'],
    [{ all: true, until: day(3) }, 'a'],
    [{ all: true, except: ['a', 'f'] }, 'bcde'],
    [{ unpushed: true, author: 'me' }, 'df'],
    [{ unpushed: true, count: 2 }, 'ef'],
    [{ pushed: true, count: 2 }, 'bc'],
    [{ pushed: true, author: 'colleague' }, 'b'],
    [{ author: 'colleague', several: true }, 'zbe'],
    [{ author: 'colleague', count: 2 }, 'be'],
    [{ count: 3, except: ['d'] }, 'ef'],

    [{ mine: true, since: day(5) }, 'cdf'],
    [{ mine: true, count: 2 }, 'df', 'Only mine'],
    [{ mine: true, count: 2 }, 'ef', 'whoever made them'],
    [{ mine: true, count: 3, except: ['e'] }, 'df'],
    [{ mine: true, all: true }, 'acdf', 'Only mine'],
    [{ mine: true, named: ['b', 'c'] }, 'c', 'Only mine'],
  ])('%j picks %s', async (commits, picked, answer) => {
    const world = World.create(HISTORY, { start: false });
    const answers = [answer, picked.includes('z') ? 'Go ahead on my own topic anyway' : undefined];
    await world.carryOut([ask('drop_commit', { commits }), ...answers.filter((said) => said !== undefined)]);
    const left = world.sh('ls').split('\n');
    expect([...'zabcdef'].filter((name) => !left.includes(name)).join('')).toBe(picked);
  });

  test('is refused where its parts leave nothing', async () => {
    const say = ask('drop_commit', { commits: { pushed: true, unpushed: true } });
    await checkNoChange({ given: PARTLY_PUSHED, say, kind: 'refusal', mentions: ['No commits on topic fit that'] });
  });
});
