import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const HOSTED = { hosted: true };
const COLLECT = 'git -C ../origin.git gc -q --prune=now';
const DAY = 86_400_000;

/** A remote that the bot has seen once, before `then` happened to it. */
async function seenBefore(then: string, given = PUSHED_TOPIC) {
  const world = World.create(given);
  const seen = world.snapshot().origin;
  await world.say('list the branches', HOSTED);
  world.sh(then);
  return {
    world,
    seen,
    subjects: (branch: string) => world.sh(`git -C ../origin.git log --format=%s ${branch}`).split('\n'),
  };
}

function daysLater(days: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + days * DAY });
  onTestFinished(() => void vi.useRealTimers());
}

describe('the recorder', () => {
  test('tells what happened, and what it cannot know', async () => {
    const { world } = await seenBefore('git push -qf origin topic~:topic main:fresh');
    const { text } = await world.say('what happened to topic?', HOSTED);
    expect(text).toMatch(
      /topic was force-pushed, which took off \w+ "Add the button"[\s\S]*cannot know what happened before[\s\S]*Restore topic/,
    );
    expect((await world.say('what happened?', HOSTED)).text).toMatch('fresh was made');
  });

  test.each([
    ['a force-push', 'git push -qf origin topic~2:topic', 'someone force-pushed topic, put it back'],
    ['a deleted branch', 'git push -q origin :topic', 'restore the branch deleted today'],
    ['a deleted tag', 'git push -q origin :v1', 'recover the deleted tag'],
  ])('takes back %s after both sides have collected garbage', async (_, loss, request) => {
    const { world, seen } = await seenBefore(
      `${loss}; ${COLLECT}`,
      `${PUSHED_TOPIC}; git tag -a v1 -m One main; git push -q origin v1`,
    );
    const lost = world.snapshot().origin;
    await world.say('status', HOSTED);
    await world.restart();
    world.sh('cd ../state/repositories/*/clone.git; git reflog expire --expire=now --all; git gc -q --prune=now');
    await world.carryOut(request, HOSTED);
    expect(world.snapshot().origin).toEqual(seen);
    await world.carryOut('undo that', HOSTED);
    expect(world.snapshot().origin).toEqual(lost);
  });

  test('keeps commits that it saw land after the force-push', async () => {
    const { world, subjects } = await seenBefore('git reset -q --hard HEAD~2; git push -qf');
    await world.say('status', HOSTED);
    world.sh('colleague save late.txt Late; git push -q');
    await world.carryOut('someone force-pushed topic, put it back', HOSTED);
    expect(subjects('topic').slice(0, 3)).toEqual(['Late', 'Add the button', 'Add tracing']);
  });

  test('asks about commits that may have come with the force-push', async () => {
    const { world, subjects } = await seenBefore(
      'git reset -q --hard HEAD~2; colleague save late.txt Late; git push -qf',
    );
    expect(await world.say('someone force-pushed topic, put it back', HOSTED)).toMatchObject({
      kind: 'question',
      text: expect.stringMatching('"Late" by Colleague'),
    });
    await world.carryOut('2', HOSTED);
    expect([subjects('topic')[0], subjects('forced-topic')[0]]).toEqual(['Add the button', 'Late']);
  });

  test('knows where a branch was, and where its record begins', async () => {
    const { world } = await seenBefore('true');
    expect((await world.say('where was topic yesterday?', HOSTED)).text).toMatch('does not go back that far');
    daysLater(2);
    await world.say('status', HOSTED);
    world.sh('git push -qf origin topic~2:topic');
    expect((await world.say('where was topic yesterday?', HOSTED)).text).toMatch(/topic was at \w+ "Add the button"\n/);
  });

  test.each([
    ['rewound', 'git push -qf origin main~:main', ['someone force-pushed main, put it back']],
    [
      'replaced',
      "git commit -q --amend -m 'Other words'; git push -qf",
      ['someone force-pushed main, put it back', '2'],
    ],
  ])('a protected branch that was %s is put back only with a second approver', async (_, force, said) => {
    const world = World.create();
    const seen = world.snapshot().origin['refs/heads/main'];
    const { say, press } = chatWith(teamFor(world).team);
    await say('status');
    world.sh(force);
    let preview = await say(said[0] ?? '');
    if (said[1]) preview = await say(said[1]);
    expect((await press(preview, 'Approve')).text).toMatch('nothing has changed yet');
    await press(preview, 'Approve', { user: 'U3' });
    expect(world.snapshot().origin['refs/heads/main']).toBe(seen);
    expect((await say('undo the last commit on main')).text).toMatch('main is protected');
  });
});

describe('records', () => {
  test.each([false, true])('expire after 90 days, with their pins (hosted: %s)', async (hosted) => {
    const world = World.create(hosted ? PUSHED_TOPIC : TWO_COMMITS);
    const pins = () =>
      world.sh(`${hosted ? 'cd ../state/repositories/*/clone.git;' : ''} git for-each-ref refs/mulligan`);
    await world.carryOut('undo my last commit', { hosted });
    daysLater(89);
    expect([(await world.say('what did you do?', { hosted })).text, pins()]).toEqual([
      expect.stringMatching('Operation 1'),
      expect.stringMatching('refs/mulligan/1/'),
    ]);
    vi.setSystemTime(Date.now() + 3 * DAY);
    await world.say('status', { hosted });
    expect([(await world.say('what did you do?', { hosted })).text, pins()]).toEqual([
      expect.stringMatching('changed nothing'),
      '',
    ]);
  });

  test('of a leaked secret are erased from a hosted clone on request', async () => {
    const { world } = await seenBefore('git push -qf origin topic~:topic');
    const isKept = () =>
      world.sh(
        'secret=$(git rev-parse topic:button.js); cd ../state/repositories/*/clone.git; git cat-file -e $secret && echo kept || true',
      ) === 'kept';
    await world.preview('forget the pins', HOSTED);
    expect(isKept()).toBe(true);
    await world.say('yes', HOSTED);
    expect([isKept(), (await world.say('what happened to topic?', HOSTED)).text]).toEqual([
      false,
      expect.stringMatching('seen nothing'),
    ]);
  });
});
