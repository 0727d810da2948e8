import { expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { NO_REFLOG } from '../support/git-version.js';
import { DIVERGED, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const DELETE = 'git switch -q main; git branch -qD topic';
const RECOVER_TOPIC = ask('recover', { lost: 'branch', branch: 'topic' });

test.each<[string, RecipeCase]>([
  [
    'a deleted branch',
    {
      given: `${TOPIC}; ${DELETE}`,
      say: RECOVER_TOPIC,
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
  ['from its remote', PUSHED_TOPIC, `${DELETE}; ${NO_REFLOG}`, [RECOVER_TOPIC]],
  [
    'from a merge message',
    `${DIVERGED}; git switch -q main; git merge -q --no-edit topic`,
    `${DELETE}; ${NO_REFLOG}`,
    [RECOVER_TOPIC],
  ],
  ['from unreachable commits', TOPIC, `${DELETE}; ${NO_REFLOG}`, [RECOVER_TOPIC, '1']],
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
  await world.carryOut(ask('recover', { commit: id.slice(0, 10) }));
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
  ['a branch that is still there', `${TOPIC}; git switch -q main`, RECOVER_TOPIC, /still here/],
])('explains %s', async (_, given, say, mention) => {
  await checkNoChange({ given, say, kind: 'refusal', mentions: [mention] });
});

test('brings back a tag at the id given', async () => {
  const world = World.create('git tag v1 HEAD~');
  const { refs } = world.snapshot();
  world.sh('git tag -d v1');
  await world.carryOut(ask('recover', { tag: 'v1', commit: 'HEAD~' }));
  expect(world.snapshot().refs).toEqual(refs);
});

test.each([{ paths: ['*.txt'] }, { except: ['README.md'] }])(
  'of its own discard, brings back only %j',
  async (files) => {
    const world = World.create('echo edit >>README.md; echo edit >>lines.txt');
    await world.carryOut(ask('discard_changes'));
    await world.carryOut(ask('recover', { files }));
    expect(world.sh('git status --short')).toBe(' M lines.txt');
  },
);

test('takes the dropped stash that was made on the branch named', async () => {
  const stash = (name: string) => `echo ${name} >>README.md; git stash -qm ${name}`;
  const world = World.create(`${stash('first')}; git switch -qc topic; ${stash('second')}; git stash clear`);
  await world.carryOut(ask('recover', { lost: 'stash', branch: 'main' }));
  expect(world.sh('git stash list --format=%gs')).toBe('On main: first');
});

test('does not give a stash a branch name, but offers it without', async () => {
  const world = World.create('echo edit >>README.md; git stash -q; git stash drop -q');
  const { kind, text } = await world.say(ask('recover', { lost: 'stash', newName: 'spare' }));
  expect([kind, text]).toEqual(['refusal', expect.stringMatching('cannot come back as a branch called spare')]);
  await world.carryOut('Bring it back as it was');
  expect(world.snapshot().stashes).toMatch('WIP on main');
});

test.each([
  [ask('recover', { tag: 'v1', branch: 'topic' }), /a tag and for something else/],
  [ask('recover', { lost: 'commits', files: { except: ['a'] } }), /Only uncommitted changes/],
  [ask('recover', { commit: { by: 'position', back: 0 } }), /cannot find it by its place/],
  [ask('recover', { commit: 'HEAD', since: '2020-01-01T00:00:00Z' }), /cannot go with a time/],
  [ask('recover', { commit: 'HEAD', files: ['README.md'] }), /changes none of those files/],
])('refuses %j', async (say, mention) => {
  await checkNoChange({ say, kind: 'refusal', mentions: [mention] });
});
