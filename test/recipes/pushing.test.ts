import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, World } from '../support/world.js';

/** A colleague pushes to the current branch from a clone of their own. */
const COLLEAGUE_PUSHES =
  'git clone -q -b "$(git branch --show-current)" ../origin.git ../theirs; (cd ../theirs; colleague save guide.md "Write the guide"; git push -q)';
const PUSHED_TWICE = `${PUSHED_TOPIC}; ${TWO_COMMITS}; git push -q`;

describe('pushing', () => {
  test.each<[string, RecipeCase]>([
    [
      'a first push',
      {
        given: `${TOPIC}; ${DIRTY}`,
        say: ask('push'),
        likeGit: 'git push -u origin topic',
        mentions: ['3 commits'],
      },
    ],
    [
      'a force over commits never seen',
      {
        given: `${PUSHED_TOPIC}; ${COLLEAGUE_PUSHES}; git commit -q --amend -m Reworded`,
        say: ask('push', { force: true }),
        likeGit: 'git push --force',
        mentions: [/1 commit that your topic has never had.*Write the guide/],
      },
    ],
    [
      'new tags',
      {
        given: 'git tag v1; git push -q origin v1; git tag v2; git tag -a -m Three v3',
        say: ask('push', { tags: true }),
        likeGit: 'git push --tags',
        mentions: ['v2 and v3'],
      },
    ],
    [
      'a branch begun from origin/main',
      {
        given: `git switch -qc fix origin/main; ${TWO_COMMITS}`,
        say: [ask('push'), '1'],
        likeGit: 'git push -u origin fix',
      },
    ],
    [
      'a rejected push, after a pull with a rebase',
      {
        given: `${PUSHED_TOPIC}; ${COLLEAGUE_PUSHES}; ${TWO_COMMITS}`,
        say: [ask('push'), 'Pull with a rebase, then push'],
        likeGit: 'git pull --rebase; git push',
      },
    ],
    [
      'an upstream',
      {
        given: `${TOPIC}; git push -q origin topic`,
        say: ask('set_upstream', { target: 'origin/topic' }),
        likeGit: 'git branch -u origin/topic',
      },
    ],
    [
      'no upstream',
      { given: PUSHED_TOPIC, say: ask('set_upstream', { unset: true }), likeGit: 'git branch --unset-upstream' },
    ],
    [
      'under another name',
      { given: PUSHED_TOPIC, say: ask('push', { target: 'form-v2' }), likeGit: 'git push origin topic:form-v2' },
    ],
    [
      'no upstream for another branch',
      {
        given: PUSHED_TOPIC,
        say: ask('set_upstream', { branch: 'main', unset: true }),
        likeGit: 'git branch --unset-upstream main',
      },
    ],
    [
      'one upstream for another',
      {
        given: PUSHED_TOPIC,
        say: ask('set_upstream', { target: 'origin/main' }),
        likeGit: 'git branch -u origin/main',
      },
    ],
    ['undoing a push', { given: PUSHED_TWICE, say: ask('undo_push'), likeGit: 'git push -f origin topic~2:topic' }],
    ['undoing a first push', { given: PUSHED_TOPIC, say: ask('undo_push'), likeGit: 'git push origin :topic' }],
    [
      'undoing a push to a protected branch',
      {
        given: `${TWO_COMMITS}; git push -q`,
        say: ask('undo_push'),
        likeGit: 'git revert --no-edit HEAD HEAD~; git push',
        undoable: false,
      },
    ],
    [
      'undoing a force-push by someone else',
      {
        given: `${PUSHED_TOPIC}; git -C ../origin.git branch -f topic topic~2`,
        say: ask('undo_push', { branch: 'topic', force: true }),
        likeGit: 'git push origin topic',
        mentions: ['brings back 2 commits'],
      },
    ],
    [
      'undoing a hosted push that nobody saw',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: [ask('undo_push', { branch: 'topic' }), '2'],
        likeGit: 'git push -f origin topic~2:topic',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['nothing to push', '', ask('push'), 'refusal', ['nothing to push']],
    ['no remote', 'git remote remove origin', ask('push'), 'refusal', ['no remote']],
    [
      'an address in place of a remote',
      TOPIC,
      ask('push', { branch: 'topic', remote: '../elsewhere.git' }),
      'question',
      ['no remote called'],
    ],
    [
      'a rejected push',
      `${PUSHED_TOPIC}; ${COLLEAGUE_PUSHES}; ${TWO_COMMITS}`,
      ask('push'),
      'refusal',
      [/pushed from elsewhere.*rebase.*merge.*Force-push/s],
    ],
    [
      'a rewrite of my own',
      `${PUSHED_TOPIC}; git commit -q --amend -m Reworded`,
      ask('push'),
      'refusal',
      [/you rewrote.*Force-push.*rebase/s],
    ],
    [
      'a force on a protected branch',
      'git commit -q --amend -m Reworded',
      ask('push', { force: true }),
      'refusal',
      [/^(?!.*Force-push).*protected/s],
    ],
    [
      'a tag that the remote has elsewhere',
      'git tag v1; git push -q origin v1; git tag -f v1 HEAD~',
      ask('push', { tags: true }),
      'refusal',
      ['pointing elsewhere'],
    ],
    [
      'a push that others have built on',
      `${PUSHED_TWICE}; ${COLLEAGUE_PUSHES}`,
      ask('undo_push'),
      'question',
      ['Revert only what I pushed'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test('goes to the push remote, even an empty one, and leaves the upstream', async () => {
    const world = World.create(
      'git init -q --bare ../fork.git; git remote add fork ../fork.git; git config remote.pushDefault fork',
    );
    await world.carryOut(ask('push'));
    expect(world.sh('git -C ../fork.git rev-parse main; git config branch.main.remote')).toBe(
      `${world.sh('git rev-parse main')}\norigin`,
    );
  });

  test('pushes a branch again after it was deleted on the remote', async () => {
    const world = World.create(`${PUSHED_TOPIC}; git -C ../origin.git branch -qD topic`);
    await world.carryOut(ask('push'));
    expect(world.snapshot().origin['refs/heads/topic']).toBe(world.sh('git rev-parse topic'));
  });

  test('a revert on a protected branch takes no unpushed commit along', async () => {
    const world = World.create("save one.txt 'Add one'; git push -q; save private.txt 'Not yet'");
    const before = world.snapshot().refs;
    await world.carryOut(ask('undo_push'));
    expect(world.sh('git -C ../origin.git log -2 --format=%s main')).toBe('Revert "Add one"\nAdd one');
    expect(world.snapshot().refs).toEqual(before);
  });

  test('a hosted clone puts back the first force-push that it sees', async () => {
    const world = World.create(PUSHED_TOPIC);
    const before = world.snapshot();
    await world.say(ask('list_branches'), { hosted: true });
    world.sh('git push -qf origin main:topic');
    await world.carryOut(ask('undo_push', { branch: 'topic', force: true }), { hosted: true });
    expect(world.snapshot()).toEqual(before);
  });
});

describe('fetch', () => {
  test('tells what is new, and moves nothing else whatever the config says', async () => {
    const { world } = await checkNoChange({
      given: `git branch old; git push -q origin main:gone; ${COLLEAGUE_PUSHES}
        (cd ../theirs; git tag v1; git push -q origin v1 main:old :gone)
        git config fetch.prune true; git config --add remote.origin.fetch +refs/heads/old:refs/heads/old`,
      say: ask('fetch'),
      kind: 'answer',
      mentions: [
        'origin/main has 1 new commit',
        'origin/old is a new branch',
        'origin/gone is gone',
        'Write the guide',
        'v1',
        'Pull origin/main',
      ],
    });
    expect(world.sh('git log -1 --format=%s origin/main; git log -1 --format=%s origin/gone')).toBe(
      'Write the guide\nAdd main',
    );
  });
});
