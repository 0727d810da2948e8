import { describe, expect, test } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import { checkState } from '../../src/workspace/hosted/health.js';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const IN_STATE = 'cd ../state/repositories/*/';
const ORIGIN_FORGETS = 'git -C ../origin.git reflog expire --expire=now --all; git -C ../origin.git gc -q --prune=now';
const OTHER = 'git switch -qc other main; save other.js Banner; git push -q origin other';
const FORCE_OTHER = 'git commit -q --amend -m "Sale banner"; git push -qf origin other';

/** Operation 1 has taken two commits off topic. */
async function afterAnOperation() {
  const world = World.create(`${PUSHED_TOPIC}; ${OTHER}`);
  const { team } = teamFor(world);
  const { say, press } = chatWith(team);
  const done = await press(await say('throw away the last two commits on topic'), 'Approve');
  const doctor = () => checkState(world.stateDirectory, world.origin).catch((problem) => `FAIL ${problem.message}`);
  const tip = () => world.sh('git -C ../origin.git log -1 --format=%s topic');
  return { world, team, say, press, done, doctor, tip };
}

describe('a clone that is deleted', () => {
  test('is made again, and says which undos went with it', async () => {
    const { world, say, press, done, doctor } = await afterAnOperation();
    await say('show the last commit on other', { thread: 'T2' });
    const waiting = await say('revert the last commit on main', { thread: 'T3' });
    world.sh(`${FORCE_OTHER}; ${ORIGIN_FORGETS}; ${IN_STATE}; rm -rf clone.git`);
    expect(await doctor()).toMatch('FAIL Its clone is missing');
    expect((await say('show the last commit on other', { thread: 'T2' })).text).toMatch(
      /was missing[\s\S]*operation 1 can no longer be undone[\s\S]*Sale banner/,
    );
    expect(await doctor()).toMatch(/are whole; operation 1 can no longer/);
    expect((await press(done, 'Undo')).text).toMatch('no longer take back operation 1');
    expect((await say('what did you do?')).text).toMatch('its undo went with my old clone');
    expect((await say('what happened to other?')).text).toMatch('force-pushed');
    expect((await say('restore the lost commits')).text).not.toMatch(/expect|failed|missing from/);
    expect((await press(waiting, 'Approve', { thread: 'T3' })).choices).toMatchObject([{ label: 'Preview it again' }]);

    world.sh('git push -q origin topic:found');
    expect((await press(done, 'Undo')).actions).toHaveLength(2);
  });

  test('gets back from the remote what that still has', async () => {
    const { world, say, press, done, tip } = await afterAnOperation();
    world.sh(`${IN_STATE}; rm -rf clone.git`);
    expect((await say('list the branches')).text).toMatch('no undo was lost');
    world.sh(`${ORIGIN_FORGETS}; ${IN_STATE}; git -C clone.git gc -q --prune=now`);
    await press(await press(done, 'Undo'), 'Approve');
    expect(tip()).toBe('Add the button');
  });
});

describe('a damaged clone is set aside and made again', () => {
  test.each([
    ['no HEAD', 'rm HEAD'],
    ['garbage for a config', 'echo "[" >config'],
    ['an empty config', ': >config'],
    ['garbage for its refs', 'echo nonsense >packed-refs'],
    ['no folder of refs', 'rm -r refs'],
  ])('with %s, and its pins are saved', async (_, damage) => {
    const { world, say, press, done, doctor, tip } = await afterAnOperation();
    world.sh(`${FORCE_OTHER}; ${ORIGIN_FORGETS}; ${IN_STATE}/clone.git; ${damage}`);
    expect(await doctor()).toMatch('FAIL Its clone is damaged');
    expect((await say('show the last commit on other')).text).toMatch(
      /was damaged[\s\S]*no undo was lost[\s\S]*Sale banner/,
    );
    expect(await doctor()).toMatch(/are whole; set aside in .*damaged-\d+\.git$/);
    await press(await press(done, 'Undo'), 'Approve');
    expect(tip()).toBe('Add the button');
  });

  test.each([
    ['a truncated pack', 'truncate -s 200 objects/pack/*.pack'],
    ['no objects', 'rm -r objects/*'],
    ['a spoilt file, which no fetch reads', 'spoil'],
  ])('with %s', async (_, damage) => {
    const { world, say, doctor } = await afterAnOperation();
    const spoil = `spoil() { at=$(git verify-pack -v objects/pack/*.idx | grep "^$(git rev-parse main:src/main.js)" | awk '{print $5}')
      printf XXXX | dd of="$(echo objects/pack/*.pack)" bs=1 seek=$((at + 4)) conv=notrunc 2>/dev/null; }`;
    world.sh(`${spoil}; ${IN_STATE}/clone.git; chmod -R u+w .; ${damage}`);
    expect(await doctor()).toMatch('FAIL Its clone is damaged');
    expect((await say('git show main')).text).toMatch(/was damaged[\s\S]*\+Add main/);
  });

  test('and deleted when everything is forgotten', async () => {
    const { world, say, press } = await afterAnOperation();
    world.sh(`${IN_STATE}; rm clone.git/HEAD`);
    const preview = await say('forget all your operations');
    expect(world.sh(`${IN_STATE}; ls`)).toMatch('damaged-');
    await press(preview, 'Approve', { user: 'U3' });
    expect(world.sh(`${IN_STATE}; ls`)).not.toMatch('damaged-');
  });
});

test('a remote that is gone, or odd history, is not blamed on the clone', async () => {
  const { world, say, doctor } = await afterAnOperation();
  const odd = `printf 'tree %s\\nauthor A <a> x +0\\ncommitter A <a> 1 +0000\\n\\nOdd' $(git rev-parse HEAD^{tree})`;
  world.sh(`git push -q origin $(${odd} | git hash-object -t commit -w --literally --stdin):refs/heads/odd`);
  await say('list the branches');
  world.sh('mv ../origin.git ../away.git');
  expect((await say('list the branches')).text).toMatch('could not reach the remote');
  world.sh('mv ../away.git ../origin.git');
  expect(await doctor()).toBe('the clone and the journal are whole');
});

test('a damaged journal is named, and moving it aside is noticed without a restart', async () => {
  const { world, say, press, doctor } = await afterAnOperation();
  world.sh(`${IN_STATE}; head -c 9000 /dev/urandom | dd of=journal.sqlite conv=notrunc 2>/dev/null`);
  expect(await doctor()).toMatch('FAIL My journal is damaged');
  expect((await say('list the branches')).text).toMatch('My journal is damaged');
  world.sh(`${IN_STATE}; mv journal.sqlite old.sqlite`);
  expect(await doctor()).toMatch('FAIL Its journal is missing');
  const preview = await say('delete the branch other');
  expect(preview.text).toMatch('My journal was moved');
  expect((await press(preview, 'Approve')).text).toMatch('operation 1');
  expect(await doctor()).toBe('the clone and the journal are whole');
});

test('a damaged entry in the outbox does not block its thread', async () => {
  const { world, say } = await afterAnOperation();
  new Database(`${world.stateDirectory}/team.sqlite`)
    .exec(`INSERT INTO outbox (at, thread, letter, held) VALUES (${Date.now()}, 'slack:T1', '{"card": 1', 0)`)
    .close();
  expect((await say('list the branches')).all[0]?.text).toMatch('topic');
});

test('the whole state folder may go while the server runs', async () => {
  const { world, say, press } = await afterAnOperation();
  await say('help');
  world.sh('rm -rf ../state');
  expect((await say('help')).text).toMatch('undo');
  expect((await press(await say('delete the branch other'), 'Approve')).text).toMatch('Done.');
  expect(world.sh('ls ../state')).toMatch('team.sqlite');
});
