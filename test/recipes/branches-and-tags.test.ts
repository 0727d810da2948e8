import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const ON_MAIN = `${PUSHED_TOPIC}; git switch -q main`;
const ONLY_REMOTE = `${ON_MAIN}; git branch -qD topic`;
const TAGGED = 'git tag -a -m One v1.0; git push -q origin v1.0';

describe('branches and tags', () => {
  test.each<[string, RecipeCase]>([
    [
      'a branch at a point',
      { say: ask('create_branch', { newName: 'fix', at: 'HEAD~1' }), likeGit: 'git branch fix HEAD~' },
    ],
    [
      'a branch that takes uncommitted work along',
      { given: DIRTY, say: ask('create_branch', { newName: 'fix' }), likeGit: 'git switch -c fix' },
    ],
    [
      'a branch from a remote one',
      {
        given: ONLY_REMOTE,
        say: ask('create_branch', { newName: 'fix', at: 'origin/topic', switchTo: true }),
        likeGit: 'git switch -c fix origin/topic',
      },
    ],
    [
      'a switch that merges an edit',
      {
        given: `${CONFLICTING}; sed -i s/1/one/ lines.txt`,
        say: ask('switch_branch', { branch: 'main' }),
        likeGit: 'git stash; git switch main; git stash pop',
      },
    ],
    [
      'a switch to a branch that only the remote has',
      { given: ONLY_REMOTE, say: ask('switch_branch', { branch: 'topic' }), likeGit: 'git switch topic' },
    ],
    [
      'a switch that first keeps the commits of a detached HEAD',
      {
        given: "git switch -q --detach; save idea.txt 'Try an idea'",
        say: [ask('switch_branch', { branch: 'main' }), 'First keep the commit I made here on a branch'],
        likeGit: 'git branch try-an-idea; git switch main',
      },
    ],
    [
      'a checkout of a tag',
      {
        given: 'git tag v1.0 HEAD~',
        say: ask('switch_branch', { at: 'v1.0' }),
        likeGit: 'git checkout v1.0',
        mentions: ['detached'],
      },
    ],
    [
      'a rename, with its settings and no others',
      {
        given: `${PUSHED_TOPIC}; git config branch.topic.description Mine; git config branch.topic.2.description Other`,
        say: ask('rename_branch', { newName: 'form' }),
        likeGit: 'git branch -m form',
      },
    ],
    [
      'a rename here and on the remote',
      {
        given: PUSHED_TOPIC,
        say: ask('rename_branch', { newName: 'form', where: 'both' }),
        likeGit: 'git branch -m form; git push -u origin form :topic',
      },
    ],
    [
      'a hosted rename',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('rename_branch', { branch: 'topic', newName: 'form' }),
        likeGit: 'git push origin topic:form :topic',
      },
    ],
    [
      'deleting the current branch, after a switch',
      { given: PUSHED_TOPIC, say: [ask('delete_branch'), '1'], likeGit: 'git switch main; git branch -D topic' },
    ],
    [
      'deleting a remote branch',
      { given: ON_MAIN, say: ask('delete_branch', { branches: ['origin/topic'] }), likeGit: 'git push origin :topic' },
    ],
    [
      'deleting merged branches, but none that is current or protected',
      {
        given: `git branch done; git branch release; git config mulligan.protected 'rel*'; ${TOPIC}; git switch -qc here main`,
        say: ask('delete_branch', { merged: true }),
        likeGit: 'git branch -d done',
      },
    ],
    [
      'deleting by a pattern, with an exception',
      {
        given: 'git branch fix/a; git branch fix/b/c; git branch fix/d',
        say: ask('delete_branch', { branches: { names: ['fix/*'], except: ['fix/d'] } }),
        likeGit: 'git branch -d fix/a fix/b/c',
      },
    ],
    [
      'deleting merged branches when hosted',
      {
        hosted: true,
        given: `git push -q origin main:done; ${ON_MAIN}`,
        say: ask('delete_branch', { merged: true }),
        likeGit: 'git push origin :done',
      },
    ],
    [
      'a tag, pushed',
      { say: ask('create_tag', { newName: 'v1.0', where: 'both' }), likeGit: 'git tag v1.0; git push origin v1.0' },
    ],
    [
      'a hosted annotated tag',
      {
        hosted: true,
        say: ask('create_tag', { newName: 'v1.0', at: 'main', message: 'First release' }),
        likeGit: 'git tag -a v1.0 -m "First release"; git push origin v1.0',
        mentions: ["-m 'First release'"],
      },
    ],
    [
      'deleting a tag everywhere',
      {
        given: TAGGED,
        say: ask('delete_tag', { tags: ['v1.0'], where: 'both' }),
        likeGit: 'git tag -d v1.0; git push origin :v1.0',
      },
    ],
    [
      'deleting a remote tag whose object was never here',
      {
        given: 'git -C ../origin.git tag -a -m One v1.0 main',
        say: ask('delete_tag', { tags: ['v1.0'], where: 'remote', remote: 'origin' }),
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
      ask('create_branch', { newName: 'fix' }),
      'question',
      ['already', 'Switch to the existing fix'],
    ],
    ['a misspelt branch', ON_MAIN, ask('delete_branch', { branches: ['topci'] }), 'question', ['topic']],
    [
      'a misspelt exception',
      `${ON_MAIN}; git branch old`,
      ask('delete_branch', { branches: { except: ['topci'] } }),
      'question',
      ['topic'],
    ],
    [
      'a branch that only the remote has',
      ONLY_REMOTE,
      ask('delete_branch', { branches: ['topic'] }),
      'question',
      ['Delete it on origin'],
    ],
    ['a protected remote branch', '', ask('delete_branch', { branches: ['origin/main'] }), 'refusal', ['protected']],
    [
      'an edit in the way of a switch',
      `${CONFLICTING}; sed -i s/topic/mine/ lines.txt`,
      ask('switch_branch', { branch: 'main' }),
      'refusal',
      ['lines.txt', 'Stash'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('an annotated tag holds its message and its tagger', async () => {
    const world = World.create();
    await world.carryOut(ask('create_tag', { newName: 'v1.0', at: 'HEAD~1', message: 'First release' }));
    expect(
      world.sh("git fsck --strict; git for-each-ref --format='%(subject) %(taggeremail) %(*subject)' refs/tags"),
    ).toBe('First release <me@example.com> Add lines');
  });

  test('the previous branch is the one before the last switch, whoever made it', async () => {
    const world = World.create(`git branch other; ${TOPIC}`);
    const after = async (branch: string) => {
      await world.carryOut(ask('switch_branch', { branch }));
      return world.sh('git branch --show-current');
    };
    expect(await after('-')).toBe('main');
    expect(await after('other')).toBe('other');
    expect(await after('-')).toBe('main');
  });

  test('a hosted switch only changes which branch is meant', async () => {
    const { world } = await checkNoChange({
      hosted: true,
      given: ON_MAIN,
      say: ask('switch_branch', { branch: 'main' }),
      kind: 'answer',
      mentions: ['talking about main'],
    });
    expect((await world.preview(ask('revert', { count: 1 }), { hosted: true })).text).toMatch('Add main');
  });
});
