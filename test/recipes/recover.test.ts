import { expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { NO_REFLOG } from '../support/git-version.js';
import { DIVERGED, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const DELETE = 'git switch -q main; git branch -qD topic';

test.each<[string, RecipeCase]>([
  [
    'a deleted branch',
    {
      given: `${TOPIC}; ${DELETE}`,
      say: ask('recover', { lost: 'branch', branch: 'topic' }),
      likeGit: 'git branch topic HEAD@{1}',
    },
  ],
  [
    'commits left on a detached HEAD',
    {
      given: `git switch -q --detach; ${TWO_COMMITS}; git switch -q main`,
      say: ask('recover', { lost: 'commits' }),
      likeGit: 'git branch recovered-add-two HEAD@{1}',
      mentions: ['2 commits', 'detached HEAD'],
    },
  ],
  [
    'commits lost to a reset',
    {
      given: `${TWO_COMMITS}; git reset -q --hard HEAD~2`,
      say: ask('recover', { lost: 'commits' }),
      likeGit: 'git reset -q --keep @{1}',
    },
  ],
  [
    'a dropped stash',
    {
      given:
        'echo edit >>README.md; git stash -q; git rev-parse stash >../id; echo other >>lines.txt; git stash -q; git stash drop -q stash@{1}',
      say: ask('recover', { lost: 'stash' }),
      likeGit: 'git stash store $(cat ../id)',
    },
  ],
])('recovers %s', (_, recipeCase) => checkRecipe(recipeCase).then(() => {}));

test.each([
  ['by a near name', TOPIC, DELETE, [ask('recover', { lost: 'branch', branch: 'topik' }), '1']],
  ['from its remote', PUSHED_TOPIC, `${DELETE}; ${NO_REFLOG}`, [ask('recover', { lost: 'branch', branch: 'topic' })]],
  [
    'from a merge message',
    `${DIVERGED}; git switch -q main; git merge -q --no-edit topic`,
    `${DELETE}; ${NO_REFLOG}`,
    [ask('recover', { lost: 'branch', branch: 'topic' })],
  ],
  [
    'from unreachable commits',
    TOPIC,
    `${DELETE}; ${NO_REFLOG}`,
    [ask('recover', { lost: 'branch', branch: 'topic' }), '1'],
  ],
  ['or a tag', 'git tag -am Release v1', 'git tag -d v1', [ask('recover', { lost: 'tag' })]],
])('brings a branch back %s', async (_, given, mistake, say) => {
  const world = World.create(given);
  const { refs } = world.snapshot();
  world.sh(mistake);
  await world.carryOut(say);
  expect(world.snapshot().refs).toEqual(refs);
});

test('asks between candidates, showing subject, size and age', async () => {
  const given = `${TOPIC}; ${DELETE}; git switch -qc other; save other.txt Other; git switch -q main; git branch -qD other`;
  await checkNoChange({
    given,
    say: ask('recover', { lost: 'branch' }),
    kind: 'question',
    mentions: [/other at \w+ "Other" \(1 commit, just now\)/, /topic at .*3 commits/],
  });
});

test('brings back a commit by its id', async () => {
  const world = World.create(`${TOPIC}; ${DELETE}`);
  const id = world.sh('git rev-parse HEAD@{1}');
  await world.carryOut(`bring back commit ${id.slice(0, 10)}, it's not on any branch now`);
  expect(world.snapshot().refs['refs/heads/recovered-add-the-button']).toBe(id);
});

test('never offers what was only previewed', async () => {
  const world = World.create(TWO_COMMITS);
  await world.preview(ask('revert', { commits: ['HEAD~1'] }));
  expect(await world.say(ask('recover', { lost: 'commits' }))).toMatchObject({
    kind: 'refusal',
    text: expect.stringMatching('no lost commits'),
  });
});

test("undoes the bot's own discard", async () => {
  const world = World.create('echo edit >>README.md');
  const before = world.snapshot();
  await world.carryOut(ask('discard_changes'));
  await world.carryOut(ask('recover', { lost: 'changes' }));
  expect(world.snapshot()).toEqual(before);
});

test('brings back content that was staged', async () => {
  const world = World.create('echo precious >new.txt; git add new.txt; git reset -q --hard');
  await world.preview(ask('recover', { lost: 'changes' }));
  await world.carryOut(ask('recover', { lost: 'changes' }));
  expect(world.sh('cat recovered/*')).toBe('precious');
});

test('on a remote, finds in the journal what it took off', async () => {
  const world = World.create(PUSHED_TOPIC);
  const { origin } = world.snapshot();
  await world.carryOut(ask('undo_commits', { count: 1, branch: 'topic' }), { hosted: true });
  await world.carryOut(ask('recover', { lost: 'commits' }), { hosted: true });
  expect(world.snapshot().origin).toEqual(origin);
});

test.each([
  [
    'commits that are on another branch',
    `${TOPIC}; git switch -q main`,
    ask('recover', { lost: 'commits' }),
    /topic, which has 3 commits[\s\S]*Switch back to topic/,
  ],
  [
    'edits that git never had',
    'echo edit >>README.md; git checkout -q .',
    ask('recover', { lost: 'changes' }),
    /never given to git[\s\S]*local history/,
  ],
  [
    'a branch that is still there',
    `${TOPIC}; git switch -q main`,
    ask('recover', { lost: 'branch', branch: 'topic' }),
    /still here/,
  ],
])('explains %s', async (_, given, say, mention) => {
  await checkNoChange({ given, say, kind: 'refusal', mentions: [mention] });
});
