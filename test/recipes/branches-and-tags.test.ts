import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const ON_MAIN = `${PUSHED_TOPIC}; git switch -q main`;
const ONLY_REMOTE = `${ON_MAIN}; git branch -qD topic`;
const TAGGED = 'git tag -a -m One v1.0; git push -q origin v1.0';

describe('branches and tags', () => {
  test.each<[string, RecipeCase]>([
    ['a branch at a point', { say: 'create a branch called fix from HEAD~1', likeGit: 'git branch fix HEAD~' }],
    [
      'a branch that takes uncommitted work along',
      { given: DIRTY, say: 'create a branch called fix', likeGit: 'git switch -c fix' },
    ],
    [
      'a branch from a remote one',
      { given: ONLY_REMOTE, say: 'git switch -c fix origin/topic', likeGit: 'git switch -c fix origin/topic' },
    ],
    [
      'a switch that merges an edit',
      {
        given: `${CONFLICTING}; sed -i s/1/one/ lines.txt`,
        say: 'switch to main',
        likeGit: 'git stash; git switch main; git stash pop',
      },
    ],
    [
      'a switch to a branch that only the remote has',
      { given: ONLY_REMOTE, say: 'switch to topic', likeGit: 'git switch topic' },
    ],
    [
      'a switch that first keeps the commits of a detached HEAD',
      {
        given: "git switch -q --detach; save idea.txt 'Try an idea'",
        say: ['switch to main', 'First keep the commit I made here on a branch'],
        likeGit: 'git branch try-an-idea; git switch main',
      },
    ],
    [
      'a checkout of a tag',
      { given: 'git tag v1.0 HEAD~', say: 'checkout v1.0', likeGit: 'git checkout v1.0', mentions: ['detached'] },
    ],
    [
      'a rename, with its settings and no others',
      {
        given: `${PUSHED_TOPIC}; git config branch.topic.description Mine; git config branch.topic.2.description Other`,
        say: 'rename this branch to form',
        likeGit: 'git branch -m form',
      },
    ],
    [
      'a rename here and on the remote',
      {
        given: PUSHED_TOPIC,
        say: 'rename this branch to form on the remote too',
        likeGit: 'git branch -m form; git push -u origin form :topic',
      },
    ],
    [
      'a hosted rename',
      { hosted: true, given: PUSHED_TOPIC, say: 'rename topic to form', likeGit: 'git push origin topic:form :topic' },
    ],
    [
      'deleting the current branch, after a switch',
      { given: PUSHED_TOPIC, say: ['delete this branch', '1'], likeGit: 'git switch main; git branch -D topic' },
    ],
    ['deleting a remote branch', { given: ON_MAIN, say: 'delete origin/topic', likeGit: 'git push origin :topic' }],
    [
      'deleting merged branches, but none that is current or protected',
      {
        given: `git branch done; git branch release; git config mulligan.protected 'rel*'; ${TOPIC}; git switch -qc here main`,
        say: 'delete all merged branches',
        likeGit: 'git branch -d done',
      },
    ],
    [
      'deleting by a pattern, with an exception',
      {
        given: 'git branch fix/a; git branch fix/b/c; git branch fix/d',
        say: 'delete the branches fix/* except fix/d',
        likeGit: 'git branch -d fix/a fix/b/c',
      },
    ],
    [
      'deleting merged branches when hosted',
      {
        hosted: true,
        given: `git push -q origin main:done; ${ON_MAIN}`,
        say: 'delete all merged branches',
        likeGit: 'git push origin :done',
      },
    ],
    ['a tag, pushed', { say: 'tag this as v1.0 and push the tag', likeGit: 'git tag v1.0; git push origin v1.0' }],
    [
      'a hosted annotated tag',
      {
        hosted: true,
        say: 'git tag -a v1.0 -m "First release" main',
        likeGit: 'git tag -a v1.0 -m "First release"; git push origin v1.0',
        mentions: ["-m 'First release'"],
      },
    ],
    [
      'deleting a tag everywhere',
      { given: TAGGED, say: 'delete tag v1.0 everywhere', likeGit: 'git tag -d v1.0; git push origin :v1.0' },
    ],
    [
      'deleting a remote tag whose object was never here',
      {
        given: 'git -C ../origin.git tag -a -m One v1.0 main',
        say: 'git push origin --delete v1.0',
        likeGit: 'git push origin :refs/tags/v1.0',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    [
      'a name that is taken',
      'git branch fix',
      'create a branch called fix',
      'question',
      ['already', 'Switch to the existing fix'],
    ],
    ['a misspelt branch', ON_MAIN, 'delete branch topci', 'question', ['topic']],
    ['a misspelt exception', `${ON_MAIN}; git branch old`, 'delete all branches except topci', 'question', ['topic']],
    ['a branch that only the remote has', ONLY_REMOTE, 'delete the branch topic', 'question', ['Delete it on origin']],
    ['a protected remote branch', '', 'delete origin/main', 'refusal', ['protected']],
    [
      'an edit in the way of a switch',
      `${CONFLICTING}; sed -i s/topic/mine/ lines.txt`,
      'switch to main',
      'refusal',
      ['lines.txt', 'Stash'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('an annotated tag holds its message and its tagger', async () => {
    const world = World.create();
    await world.carryOut('git tag -a v1.0 -m "First release" HEAD~1');
    expect(
      world.sh("git fsck --strict; git for-each-ref --format='%(subject) %(taggeremail) %(*subject)' refs/tags"),
    ).toBe('First release <me@example.com> Add lines');
  });

  test('the previous branch is the one before the last switch, whoever made it', async () => {
    const world = World.create(`git branch other; ${TOPIC}`);
    const after = async (words: string) => {
      await world.carryOut(words);
      return world.sh('git branch --show-current');
    };
    expect(await after('go back to the previous branch')).toBe('main');
    expect(await after('switch to other')).toBe('other');
    expect(await after('git switch -')).toBe('main');
  });

  test('a hosted switch only changes which branch is meant', async () => {
    const { world } = await checkNoChange({
      hosted: true,
      given: ON_MAIN,
      say: 'switch to main',
      kind: 'answer',
      mentions: ['talking about main'],
    });
    expect((await world.preview('revert the last commit', { hosted: true })).text).toMatch('Add main');
  });
});
