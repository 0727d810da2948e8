import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../slack/fake-slack.js';
import { chatWith, unasked } from '../support/chat.js';
import { flakyRemote } from '../support/flaky-remote.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const DROP = 'throw away the last two commits on topic';
const FOREVER = '3600';

async function setUp(stallSeconds: string, given = PUSHED_TOPIC) {
  vi.stubEnv('MULLIGAN_STALL_SECONDS', stallSeconds);
  onTestFinished(() => void vi.unstubAllEnvs());
  const world = World.create(given);
  const remote = await flakyRemote(world);
  const start = () => teamFor(world, { url: remote.url, fetchEveryMinutes: 0 }).team;
  const team = start();
  const tip = () => world.sh('git -C ../origin.git log -1 --format=%s topic');
  return { world, remote, team, start, tip, ...chatWith(team) };
}

describe('while the remote fails', () => {
  test('a question is answered from the last fetch, with its age, also after a restart', async () => {
    const { remote, team, start, say } = await setUp(FOREVER);
    await say('list the branches');
    await team.close();
    remote.fault = 'fail';
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 7 * 60_000 });
    onTestFinished(() => void vi.useRealTimers());
    const { text } = await chatWith(start()).say('show the history of main');
    expect(text).toMatch(/last fetch, 7 minutes ago.*could not reach the remote[\s\S]*Add lines/);
  });

  test('nothing is planned or applied, and a plan can wait for its return', async () => {
    const { remote, say, press, tip } = await setUp(FOREVER);
    const preview = await say(DROP);
    remote.fault = 'fail';
    expect(await say('delete the branch topic', { thread: 'T2' })).toMatchObject({ actions: [] });
    expect(await press(preview, 'Approve')).toMatchObject({
      how: 'post',
      text: expect.stringMatching('still waiting'),
    });
    remote.fault = undefined;
    await press(preview, 'Approve');
    expect(tip()).toBe('Add the form');
  });

  test('help needs no clone', async () => {
    const { remote, say } = await setUp(FOREVER);
    remote.fault = 'fail';
    expect((await say('help')).text).toMatch('undo');
    expect((await say('list the branches')).text).toMatch('could not reach the remote');
  });
});

describe('a stalled fetch', () => {
  test.each(['press', 'type'])('holds up no help, account or cancel (%s), and is dropped at shutdown', async (how) => {
    const { remote, team, start, say, press, tip } = await setUp(FOREVER);
    const preview = await say(DROP);
    remote.fault = 'stall';
    const approval = press(preview, 'Approve');
    await eventually(() => expect(remote.stalled).toBeGreaterThan(0));
    const [help, account, cancelled] = await Promise.all([
      say('help', { thread: 'T2' }),
      say('what did you do?', { thread: 'T3' }),
      how === 'press' ? press(preview, 'Cancel') : say('no'),
    ]);
    expect([help.text, account.text]).toEqual([expect.stringMatching('undo'), 'I have changed nothing here yet.']);
    expect(cancelled.all[0]).toMatchObject({
      how: 'rewrite',
      actions: [],
      text: expect.stringMatching('Cancelled by Me'),
    });

    await team.close();
    expect((await approval).text).toMatch('was cancelled');
    await eventually(() => expect(remote.stalled).toBe(0));
    remote.fault = undefined;
    await chatWith(start()).press(preview, 'Approve');
    expect(tip()).toBe('Add the button');
  });

  test('is given up with its helper, and those who waited share one more try', async () => {
    const { remote, say } = await setUp('1');
    await say('list the branches');
    remote.fault = 'stall';
    const answers = await Promise.all(['T1', 'T2', 'T3'].map((thread) => say('list the branches', { thread })));
    for (const { text } of answers) expect(text).toMatch(/nothing moved for 1 second[\s\S]*topic/);
    // The connection is git-remote-http's, which outlives a git that is ended alone.
    await eventually(() => expect(remote.stalled).toBe(0));
  });
});

test('a clone or a fetch that is slow but moving is not cut off', async () => {
  const BIG = (name: string) =>
    `head -c 1500000 /dev/urandom >${name}; git add ${name}; git commit -qm ${name}; git push -q`;
  const { world, remote, say } = await setUp('2.5', BIG('first'));
  remote.fault = 'trickle';
  expect((await say('show the last commit on main')).text).toMatch('first');
  world.sh(BIG('second'));
  expect((await say('show the last commit on main')).text).toMatch('second');
});

test.each([DROP, 'revert the last commit on topic', 'delete the branch topic'])(
  'a push that is refused only because it arrived twice is done: %s',
  async (words) => {
    const { world, remote, say, press } = await setUp(FOREVER);
    const start = world.snapshot().origin;
    remote.fault = 'repeat the push';
    const done = await press(await say(words), 'Approve');
    expect(done.text).toMatch('Done.');
    await press(await press(done, 'Undo'), 'Approve');
    expect(world.snapshot().origin).toEqual(start);
  },
);

describe('a push that breaks off', () => {
  async function brokenOff(fault: 'hold the push' | 'drop the push') {
    const all = await setUp('2');
    const preview = await all.say(DROP);
    all.remote.fault = fault;
    expect((await all.press(preview, 'Approve')).text).toMatch('cannot yet tell whether the push arrived');
    expect((await all.say('what did you do?', { thread: 'T2' })).text).toMatch('do not know yet how it ends');
    expect((await all.press(preview, 'Cancel')).text).toMatch('has begun');
    all.remote.fault = undefined;
    return { ...all, preview };
  }

  test('and landed is reported unasked, on its preview', async () => {
    const { remote, team, preview } = await brokenOff('hold the push');
    await remote.release();
    const shown = unasked(team);
    await eventually(() => expect(shown).toHaveLength(2));
    expect(shown[0]).toMatchObject({
      how: 'rewrite',
      thread: 'T1',
      message: preview.message,
      actions: [{ label: 'Undo' }],
    });
  });

  test('and was lost is reported too, and can be approved again', async () => {
    const { team, press, preview, tip } = await brokenOff('drop the push');
    const shown = unasked(team);
    await eventually(() =>
      expect(shown).toMatchObject([{ how: 'post', text: expect.stringMatching('Nothing was changed') }]),
    );
    await press(preview, 'Approve');
    expect(tip()).toBe('Add the form');
  });

  test('and lands after it was given up for lost is reported then, and can be undone', async () => {
    const { remote, team, press, preview, tip } = await brokenOff('hold the push');
    const shown = unasked(team);
    await eventually(() => expect(shown).toHaveLength(1));
    expect((await press(preview, 'Cancel')).text).toMatch('Should it still turn up');
    await remote.release();
    await eventually(() => expect(shown[1]?.text).toMatch('Done.'));
    await press(await press(shown[1], 'Undo'), 'Approve');
    expect(tip()).toBe('Add the button');
  });
});
