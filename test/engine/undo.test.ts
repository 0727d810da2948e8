import { describe, expect, test } from 'vitest';
import { checkNoChange } from '../support/check-recipe.js';
import { PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, REDO, UNDO, World } from '../support/world.js';

const KEEP = ask('undo_commits', { count: 2, newName: 'spare' });
const DELETE_LAST = ask('undo_commits', { count: 1, changes: 'discard' });
const subjects = (world: World, ref = 'HEAD') => world.sh(`git log --format=%s ${ref}`).split('\n');

describe('undo and redo', () => {
  test('go several levels deep, across restarts', async () => {
    const world = World.create(`${TWO_COMMITS}; echo edit >>README.md`);
    const states = [world.snapshot()];
    for (const request of [ask('discard_changes'), ask('revert', { count: 1 }), KEEP]) {
      await world.carryOut(request);
      states.push(world.snapshot());
    }
    for (const [request, order] of [
      [UNDO, [2, 1, 0]],
      [REDO, [1, 2, 3]],
      [UNDO, [2]],
    ] as const) {
      for (const level of order) {
        await world.restart();
        await world.carryOut(request);
        expect(world.snapshot()).toEqual(states[level]);
      }
    }
  });

  test('take back an earlier operation by its number, once', async () => {
    const world = World.create(`${TWO_COMMITS}; echo edit >>README.md`);
    await world.carryOut(ask('discard_changes'));
    await world.carryOut(KEEP);
    await world.carryOut(ask('undo_operation', { number: 1 }));
    expect(world.read('README.md')).toBe('Begin\nedit\n');
    expect(subjects(world)[0]).toBe('Add main');
    expect((await world.say(ask('undo_operation', { number: 1 }))).text).toMatch('undone already');
  });

  test('say so when there is nothing to take back', async () => {
    const world = World.create();
    expect(await world.say(REDO)).toMatchObject({ kind: 'refusal', text: expect.stringMatching('nothing to redo') });
    expect(await world.say(ask('undo_operation', { number: 7 }))).toMatchObject({
      kind: 'refusal',
      text: expect.stringMatching('no operation 7'),
    });
  });

  test.each([
    [ask('undo_operation', { number: 1, count: 2 }), /both operation 1 and the last 2/],
    [ask('redo', { number: 1, count: 2 }), /both operation 1 and the last 2/],
    [ask('undo_operation', { number: 1, branch: 'main' }), /cannot go with a kind or a branch/],
    [ask('undo_operation', { count: 0 }), /Zero operations/],
  ])('refuse %j', async (say, mention) => {
    await checkNoChange({ say, kind: 'refusal', mentions: [mention] });
  });

  test('on a remote, never take an unknown branch for any branch', async () => {
    const world = World.create(PUSHED_TOPIC);
    const hosted = { hosted: true };
    await world.carryOut(ask('delete_branch', { branches: ['topic'] }), hosted);
    expect((await world.say(ask('undo_operation', { branch: 'elsewhere' }), hosted)).text).toMatch('no branch called');
    await world.carryOut(ask('undo_operation', { branch: 'topic' }), hosted);
    expect(world.snapshot().origin).toHaveProperty(['refs/heads/topic']);
  });

  test('survive garbage collection, and leave a trail in the reflog', async () => {
    const world = World.create(
      `${TWO_COMMITS}; echo staged >>README.md; git add -u; echo private >>README.md; chmod 600 README.md`,
    );
    const start = world.snapshot();
    await world.carryOut(ask('undo_commits', { count: 2, changes: 'discard', force: true }));
    expect(world.sh('git reflog -1 --format=%gs main')).toMatch(/^mulligan: take/);
    world.sh('git reflog expire --expire=now --all; git gc -q --prune=now');
    await world.carryOut(UNDO);
    expect(world.snapshot()).toEqual(start);
    expect(world.sh('stat -c %a README.md')).toBe('600');
  });

  test('bring back an ignored file that was in the way', async () => {
    const world = World.create('save .env Settings; git rm -q .env; save .gitignore Ignore .env; echo precious >.env');
    expect((await world.preview(DELETE_LAST)).text).toMatch(/does not track \.env/);
    await world.carryOut(DELETE_LAST);
    await world.carryOut(UNDO);
    expect(world.read('.env')).toBe('precious\n');
  });
});

describe('an undo after later work', () => {
  test('carries later commits along', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(KEEP);
    world.sh('save later.txt Later; echo edit >>README.md');
    await world.carryOut(UNDO);
    expect(subjects(world).slice(0, 3)).toEqual(['Later', 'Add two', 'Add one']);
    expect(world.sh('git status --short')).toBe(' M README.md');
  });

  test('leaves a branch that it made once that has moved on', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(KEEP);
    world.sh('git switch -q spare; save later.txt Later');
    await world.carryOut(UNDO);
    expect([subjects(world, 'main')[0], subjects(world, 'spare')[0], world.sh('git status --short')]).toEqual([
      'Add two',
      'Later',
      '',
    ]);
  });

  test('does not touch the files of another branch', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(KEEP);
    world.sh('git switch -qc other');
    const { files } = world.snapshot();
    await world.carryOut(UNDO);
    expect(world.snapshot()).toMatchObject({ files, status: '', head: 'refs/heads/other' });
    expect(subjects(world, 'main')[0]).toBe('Add two');
  });

  test('does not double changes that were committed again', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(ask('undo_commits', { count: 1 }));
    world.sh('git commit -qm Again');
    await world.carryOut(UNDO);
    expect([subjects(world)[0], world.sh('git status --short')]).toEqual(['Add two', '']);
  });

  test('asks where the branch was rewritten, and keeps that work', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(ask('revert', { count: 1 }));
    world.sh('echo more >more.txt; git add .; git commit -q --amend -m Amended');
    expect((await world.say(UNDO)).kind).toBe('question');
    await world.carryOut('1');
    expect([subjects(world)[0], subjects(world, 'later-amended')[0], world.sh('git status --short')]).toEqual([
      'Add two',
      'Amended',
      '',
    ]);
  });

  test('merges a later edit with the discarded one', async () => {
    const world = World.create('sed -i s/2/two/ lines.txt');
    await world.carryOut(ask('discard_changes'));
    world.sh('sed -i s/8/eight/ lines.txt');
    await world.carryOut(UNDO);
    expect(world.read('lines.txt')).toBe('1\ntwo\n3\n4\n5\n6\n7\neight\n9\n');
  });

  test('asks where a later edit clashes, and saves it', async () => {
    const world = World.create('sed -i s/2/two/ lines.txt');
    await world.carryOut(ask('discard_changes'));
    world.sh('sed -i s/2/deux/ lines.txt');
    expect(await world.say(UNDO)).toMatchObject({ kind: 'question', text: expect.stringMatching('lines.txt') });
    await world.carryOut('2');
    expect(world.read('lines.txt')).toMatch('two');
    await world.carryOut(REDO);
    expect(world.read('lines.txt')).toMatch('deux');
  });

  test("on a remote, leaves colleagues' branches alone", async () => {
    const world = World.create(`git push -q origin main:theirs; ${PUSHED_TOPIC}`);
    await world.carryOut(ask('undo_commits', { count: 1, branch: 'topic' }), { hosted: true });
    world.sh('git switch -q theirs; colleague save theirs.txt Theirs; git push -q');
    await world.carryOut(UNDO, { hosted: true });
    const { refs, origin } = world.snapshot();
    expect(origin).toEqual(refs);
  });
});
