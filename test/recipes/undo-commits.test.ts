import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';

const EDIT_LINE_2 = "sed -i s/2/two/ lines.txt; git commit -qam 'Spell two'";

describe('undo_commits', () => {
  test.each<[string, RecipeCase]>([
    [
      'keeps the changes staged by default',
      { given: TWO_COMMITS, say: 'undo the last commit', likeGit: 'git reset --soft HEAD~' },
    ],
    [
      'leaves them unstaged',
      { given: TWO_COMMITS, say: 'undo my last 2 commits and leave the changes unstaged', likeGit: 'git reset HEAD~2' },
    ],
    [
      'unstages only what the commits changed',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: 'undo my last commit and leave the changes unstaged',
        likeGit: 'git reset --soft HEAD~; git reset -- two.txt',
      },
    ],
    [
      'throws them away',
      {
        given: TWO_COMMITS,
        say: 'remove my last two commits and discard their changes',
        likeGit: 'git reset --keep HEAD~2',
        mentions: ['2 commits will be on no branch'],
      },
    ],
    [
      'names the branch that keeps them',
      {
        given: TWO_COMMITS,
        say: 'undo my last two commits but keep them on a branch',
        likeGit: 'git branch kept-add-one; git reset --keep HEAD~2',
        mentions: ['Add one', 'Add two', 'one.txt is removed'],
      },
    ],
    [
      'finds a free name',
      {
        given: `${TWO_COMMITS}; git branch kept-add-two`,
        say: 'undo my last commit but keep it on a branch',
        likeGit: 'git branch kept-add-two-2; git reset --keep HEAD~',
      },
    ],
    [
      'keeps staged, unstaged and untracked work',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: 'undo my last commit but keep it on a branch called spare',
        likeGit: 'git branch spare; git switch -C main HEAD~',
      },
    ],
    [
      'carries an edit to another line of the same file',
      {
        given: `${EDIT_LINE_2}; sed -i s/8/eight/ lines.txt`,
        say: 'delete my last commit',
        likeGit: 'git stash; git reset --keep HEAD~; git stash pop',
      },
    ],
    [
      'goes back to a tag',
      { given: `git tag -a v1 -m One; ${TWO_COMMITS}`, say: 'go back to v1', likeGit: 'git reset --soft v1' },
    ],
    [
      'goes back to a commit named by its subject',
      { given: TOPIC, say: 'go back to the commit "Add the form"', likeGit: 'git reset --soft HEAD~2' },
    ],
    [
      'goes forward again after a soft reset',
      {
        given: `${TWO_COMMITS}; git tag newest; git reset -q --soft HEAD~2; echo edit >>two.txt`,
        say: 'go back to newest',
        likeGit: 'git reset --soft newest',
      },
    ],
    [
      'takes off what is not pushed',
      { given: TWO_COMMITS, say: 'undo all my unpushed commits', likeGit: 'git reset --soft origin/main' },
    ],
    [
      'moves a branch that is not checked out',
      {
        given: `${TOPIC}; git switch -q main`,
        say: 'undo the last commit on topic',
        likeGit: 'git branch -f topic topic~',
        mentions: ['not checked out'],
      },
    ],
    [
      'works on a detached HEAD',
      {
        given: `${TWO_COMMITS}; git switch -q --detach`,
        say: 'delete the last commit',
        likeGit: 'git reset --keep HEAD~',
      },
    ],
    [
      'takes off the very first commit',
      {
        given: "git switch -q --orphan fresh; save a.txt 'First'",
        say: 'undo my last commit',
        likeGit: 'git update-ref -d HEAD',
      },
    ],
    [
      'treats a typed hard reset as git does',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: 'git reset --hard HEAD~1',
        likeGit: 'git reset --hard HEAD~',
        mentions: [/Uncommitted changes in .*README\.md/],
      },
    ],
    [
      'warns about pushed commits',
      {
        given: PUSHED_TOPIC,
        say: 'undo my last commit',
        likeGit: 'git reset --soft HEAD~',
        mentions: ['already pushed'],
      },
    ],
    [
      'rewrites shared commits only when told again',
      { say: ['undo my last commit', '2'], likeGit: 'git reset --soft HEAD~' },
    ],
    [
      'offers a revert first for shared commits',
      { say: ['undo my last commit', '1'], likeGit: 'git revert --no-edit HEAD' },
    ],
    [
      'finds my branch on a remote',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: 'undo my last two commits but keep them on a branch',
        likeGit: 'git push -f origin topic:refs/heads/kept-add-tracing topic~2:refs/heads/topic',
        mentions: ['I am using topic'],
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['more commits than exist', '', 'undo my last 9 commits', 'refusal', ['only 3 commits']],
    ['a commit in the middle', TOPIC, 'undo the commit "Add tracing"', 'question', ['reverts', 'drop']],
    [
      "a colleague's commit on top",
      `${TWO_COMMITS}; colleague save c.txt Theirs`,
      'undo my last commit',
      'question',
      ['Colleague', 'Add two'],
    ],
    [
      'an edit that clashes',
      `${EDIT_LINE_2}; sed -i s/two/deux/ lines.txt`,
      'delete my last commit',
      'refusal',
      ['lines.txt'],
    ],
    [
      'a name that is taken',
      `${TWO_COMMITS}; git branch spare`,
      'undo my last commit and keep it on a new branch called spare',
      'question',
      ['already a branch'],
    ],
    [
      'a branch checked out elsewhere',
      `${TOPIC}; git switch -q main; git worktree add -q ../other topic`,
      'undo the last commit on topic',
      'refusal',
      ['/other'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('a protected branch on a remote offers only a revert', async () => {
    const { reply } = await checkNoChange({
      hosted: true,
      say: 'undo the last commit on main',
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
        say: 'move the last two commits to a new branch named spike',
        likeGit: 'git branch spike; git reset --keep HEAD~2',
      },
    ],
    [
      'and switches to it',
      {
        given: `${TWO_COMMITS}; ${DIRTY}`,
        say: ['move the last commit to a new branch named spike', '1'],
        likeGit: 'git switch -c spike; git branch -f main HEAD~',
      },
    ],
    [
      'on a remote',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: 'move the last commit on topic to a new branch named spike',
        likeGit: 'git push -f origin topic:refs/heads/spike topic~:refs/heads/topic',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });
});
