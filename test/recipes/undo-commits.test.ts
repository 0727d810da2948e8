import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask } from '../support/world.js';

const MY_LAST = { commits: { count: 1, mine: true } };
const EDIT_LINE_2 = "sed -i s/2/two/ lines.txt; git commit -qam 'Spell two'";

describe('undo_commits', () => {
  test.each<[string, RecipeCase]>([
    [
      'keeps the changes staged by default',
      { given: TWO_COMMITS, say: ask('undo_commits', { count: 1 }), likeGit: 'git reset --soft HEAD~' },
    ],
    [
      'leaves them unstaged',
      {
        given: TWO_COMMITS,
        say: ask('undo_commits', { count: 2, commits: { mine: true }, changes: 'unstaged' }),
        likeGit: 'git reset HEAD~2',
      },
    ],
    [
      'unstages only what the commits changed',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: ask('undo_commits', { ...MY_LAST, changes: 'unstaged' }),
        likeGit: 'git reset --soft HEAD~; git reset -- two.txt',
      },
    ],
    [
      'throws them away',
      {
        given: TWO_COMMITS,
        say: ask('undo_commits', { count: 2, commits: { mine: true }, changes: 'discard' }),
        likeGit: 'git reset --keep HEAD~2',
        mentions: ['2 commits will be on no branch'],
      },
    ],
    [
      'names the branch that keeps them',
      {
        given: TWO_COMMITS,
        say: ask('undo_commits', { count: 2, commits: { mine: true }, changes: 'branch' }),
        likeGit: 'git branch kept-add-one; git reset --keep HEAD~2',
        mentions: ['Add one', 'Add two', 'one.txt is removed'],
      },
    ],
    [
      'takes the offer to keep no branch',
      {
        given: TWO_COMMITS,
        say: [ask('undo_commits', { newName: 'spare' }), 'Keep the changes staged instead'],
        likeGit: 'git reset --soft HEAD~',
      },
    ],
    [
      'finds a free name',
      {
        given: `${TWO_COMMITS}; git branch kept-add-two`,
        say: ask('undo_commits', { ...MY_LAST, changes: 'branch' }),
        likeGit: 'git branch kept-add-two-2; git reset --keep HEAD~',
      },
    ],
    [
      'keeps staged, unstaged and untracked work',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: ask('undo_commits', { ...MY_LAST, changes: 'branch', newName: 'spare' }),
        likeGit: 'git branch spare; git switch -C main HEAD~',
      },
    ],
    [
      'carries an edit to another line of the same file',
      {
        given: `${EDIT_LINE_2}; sed -i s/8/eight/ lines.txt`,
        say: ask('undo_commits', { ...MY_LAST, changes: 'discard' }),
        likeGit: 'git stash; git reset --keep HEAD~; git stash pop',
      },
    ],
    [
      'goes back to a tag',
      {
        given: `git tag -a v1 -m One; ${TWO_COMMITS}`,
        say: ask('undo_commits', { at: 'v1' }),
        likeGit: 'git reset --soft v1',
      },
    ],
    [
      'goes back to a commit named by its subject',
      {
        given: TOPIC,
        say: ask('undo_commits', { at: { by: 'search', words: 'Add the form' } }),
        likeGit: 'git reset --soft HEAD~2',
      },
    ],
    [
      'goes forward again after a soft reset',
      {
        given: `${TWO_COMMITS}; git tag newest; git reset -q --soft HEAD~2; echo edit >>two.txt`,
        say: ask('undo_commits', { at: 'newest' }),
        likeGit: 'git reset --soft newest',
      },
    ],
    [
      'takes off what is not pushed',
      {
        given: TWO_COMMITS,
        say: ask('undo_commits', { commits: { unpushed: true, mine: true } }),
        likeGit: 'git reset --soft origin/main',
      },
    ],
    [
      'moves a branch that is not checked out',
      {
        given: `${TOPIC}; git switch -q main`,
        say: ask('undo_commits', { count: 1, branch: 'topic' }),
        likeGit: 'git branch -f topic topic~',
        mentions: ['not checked out'],
      },
    ],
    [
      'works on a detached HEAD',
      {
        given: `${TWO_COMMITS}; git switch -q --detach`,
        say: ask('undo_commits', { count: 1, changes: 'discard' }),
        likeGit: 'git reset --keep HEAD~',
      },
    ],
    [
      'takes off the very first commit',
      {
        given: "git switch -q --orphan fresh; save a.txt 'First'",
        say: ask('undo_commits', MY_LAST),
        likeGit: 'git update-ref -d HEAD',
      },
    ],
    [
      'resets hard as git does',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: ask('undo_commits', { count: 1, changes: 'discard', force: true }),
        likeGit: 'git reset --hard HEAD~',
        mentions: [/Uncommitted changes in .*README\.md/],
      },
    ],
    [
      'warns about pushed commits',
      {
        given: PUSHED_TOPIC,
        say: ask('undo_commits', MY_LAST),
        likeGit: 'git reset --soft HEAD~',
        mentions: ['already pushed'],
      },
    ],
    [
      'rewrites shared commits only when told again',
      { say: [ask('undo_commits', MY_LAST), '2'], likeGit: 'git reset --soft HEAD~' },
    ],
    [
      'offers a revert first for shared commits',
      { say: [ask('undo_commits', MY_LAST), '1'], likeGit: 'git revert --no-edit HEAD' },
    ],
    [
      'finds my branch on a remote',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('undo_commits', { count: 2, commits: { mine: true }, changes: 'branch' }),
        likeGit: 'git push -f origin topic:refs/heads/kept-add-tracing topic~2:refs/heads/topic',
        mentions: ['I am using topic'],
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    [
      'more commits than exist',
      '',
      ask('undo_commits', { count: 9, commits: { mine: true } }),
      'refusal',
      ['only 3 commits'],
    ],
    [
      'a commit in the middle',
      TOPIC,
      ask('undo_commits', { commits: [{ by: 'search', words: 'Add tracing' }] }),
      'question',
      ['reverts', 'drop'],
    ],
    [
      "a colleague's commit on top",
      `${TWO_COMMITS}; colleague save c.txt Theirs`,
      ask('undo_commits', MY_LAST),
      'question',
      ['Colleague', 'Add two'],
    ],
    [
      'an edit that clashes',
      `${EDIT_LINE_2}; sed -i s/two/deux/ lines.txt`,
      ask('undo_commits', { ...MY_LAST, changes: 'discard' }),
      'refusal',
      ['lines.txt'],
    ],
    [
      'a name that is taken',
      `${TWO_COMMITS}; git branch spare`,
      ask('undo_commits', { ...MY_LAST, changes: 'branch', newName: 'spare' }),
      'question',
      ['already a branch'],
    ],
    [
      'a branch checked out elsewhere',
      `${TOPIC}; git switch -q main; git worktree add -q ../other topic`,
      ask('undo_commits', { count: 1, branch: 'topic' }),
      'refusal',
      ['/other'],
    ],
    ['both commits and a point', TOPIC, ask('undo_commits', { count: 1, at: 'main' }), 'refusal', ['only one']],
    [
      'a hard reset that keeps the changes',
      TOPIC,
      ask('undo_commits', { force: true, changes: 'staged' }),
      'refusal',
      ['two different'],
    ],
    [
      'a new branch for discarded commits',
      TOPIC,
      ask('undo_commits', { newName: 'spare', changes: 'discard' }),
      'refusal',
      ['two different'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('a protected branch on a remote offers only a revert', async () => {
    const { reply } = await checkNoChange({
      hosted: true,
      say: ask('undo_commits', { count: 1, branch: 'main' }),
      kind: 'question',
      mentions: ['protected'],
    });
    expect(reply.choices.map(({ label }) => label)).toEqual([expect.stringMatching(/^Revert \w{7} on main$/)]);
  });
});

describe('move_commits', () => {
  test.each<[string, RecipeCase]>([
    [
      'to a new branch',
      {
        given: TWO_COMMITS,
        say: ask('move_commits', { count: 2, newName: 'spike' }),
        likeGit: 'git branch spike; git reset --keep HEAD~2',
      },
    ],
    [
      'and switches to it',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: [ask('move_commits', { count: 1, newName: 'spike' }), '1'],
        likeGit: 'git switch -c spike; git branch -f main HEAD~',
      },
    ],
    [
      'on a remote',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('move_commits', { count: 1, branch: 'topic', newName: 'spike' }),
        likeGit: 'git push -f origin topic:refs/heads/spike topic~:refs/heads/topic',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });
});
