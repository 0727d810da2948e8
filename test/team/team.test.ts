import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { repositoryNamed } from '../../src/team/repository-name.js';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const KEEP = 'undo my last two commits but keep them on a branch';
const [COLLEAGUE, LEAD, STRANGER] = [{ user: 'U2' }, { user: 'U3' }, { user: 'U9' }];

function setUp(overrides = {}, others = {}) {
  const world = World.create(PUSHED_TOPIC);
  return { world, start: world.snapshot().origin, ...chatWith(teamFor(world, overrides, others).team) };
}

test('approval rewrites the preview, and its commands bring a checkout up to date', async () => {
  const { world, start, say, press } = setUp();
  world.sh('save unpushed.txt Unpushed; echo edit >>README.md');
  const preview = await say(KEEP);
  expect(preview.blocks).toContainEqual(
    expect.objectContaining({ type: 'picture', alt: expect.stringMatching('topic') }),
  );
  const done = await press(preview, 'Approve');
  expect(done).toMatchObject({
    how: 'rewrite',
    message: preview.message,
    text: expect.stringMatching('Approved by Me'),
  });
  world.sh(done.blocks.flatMap((block) => (block.type === 'code' ? block.lines : [])).join('\n'));
  expect(world.sh('git log -2 --format=%s; git status --short')).toBe('Unpushed\nAdd the form\n M README.md');
  await press(await press(done, 'Undo'), 'Approve');
  expect(world.snapshot().origin).toEqual(start);
});

describe('rights', () => {
  test('a repository is visible only in its channels, and directly only to its named writers', async () => {
    const { say } = setUp({ writers: ['me', '*'] });
    for (const place of [{ channel: 'C2' }, { channel: null, ...STRANGER }, { channel: null, ...COLLEAGUE }]) {
      expect(await say('list the branches', place)).toMatchObject({
        how: 'whisper',
        text: expect.not.stringMatching(/shop|topic/),
      });
    }
    expect((await say('list the branches', { channel: null })).text).toMatch('topic');
  });

  test('a reader looks but does not plan, whatever they claim', async () => {
    const { say } = setUp();
    expect((await say('show the history of topic', STRANGER)).text).toMatch('Add the button');
    expect(await say('revert the last commit on topic', STRANGER)).toMatchObject({
      actions: [],
      text: expect.stringMatching('only its writers'),
    });
    expect((await say('what did you do today?')).text).toMatch(/turned down.*\n.*slack:U9/);
  });

  test('only the requester or a maintainer decides, and only where the repository is visible', async () => {
    const { world, start, say, press } = setUp();
    const preview = await say(KEEP);
    for (const [label, place] of [
      ['Approve', STRANGER],
      ['Approve', COLLEAGUE],
      ['Cancel', COLLEAGUE],
      ['Approve', { channel: 'C2' }],
    ] as const) {
      expect((await press(preview, label, place)).all).toMatchObject([{ how: 'whisper' }]);
    }
    await say('make it one', STRANGER);
    expect(world.snapshot().origin).toEqual(start);
    expect((await press(preview, 'Approve', LEAD)).text).toMatch('Approved by Lead');
  });

  test("rewriting someone else's commits needs a maintainer who did not ask for it", async () => {
    const { world, start, say, press } = setUp({ maintainers: ['lead', 'colleague'] });
    const preview = await say('undo the last commit on topic', COLLEAGUE);
    expect(preview.text).toMatch(/1 commit by Me[\s\S]*a maintainer other than the requester/);
    for (const _ of [1, 2])
      expect((await press(preview, 'Approve', COLLEAGUE)).text).toMatch('nothing has changed yet');
    expect(world.snapshot().origin).toEqual(start);
    expect((await press(preview, 'Approve', LEAD)).text).toMatch('Approved by Colleague and Lead');
    expect((await say('what did you do today?')).text).toMatch('for colleague, approved by lead');
  });

  test('rights taken away since the preview are gone at the click', async () => {
    const { world, start, say } = setUp();
    const preview = await say(KEEP);
    const restarted = chatWith(teamFor(world, { writers: ['colleague'] }).team);
    for (const place of [{}, LEAD]) expect((await restarted.press(preview, 'Approve', place)).how).toBe('whisper');
    expect(world.snapshot().origin).toEqual(start);
  });

  test('a new commit is by the requester, not the approver', async () => {
    const { world, say, press } = setUp();
    await press(await say('revert the last commit on main', COLLEAGUE), 'Approve', LEAD);
    expect(world.sh('git -C ../origin.git log -1 --format="%an %ae" main')).toBe('Colleague colleague@example.com');
  });

  test('configured branches are protected', async () => {
    const { say } = setUp({ protected: ['top*'] });
    expect(await say(KEEP)).toMatchObject({ actions: [], text: expect.stringMatching('topic is protected') });
  });
});

describe('threads', () => {
  test('ask which repository, then remember it and the branch', async () => {
    const { say, press } = setUp({}, { docs: { url: World.create().origin } });
    expect((await press(await say('show the history of topic'), 'shop')).text).toMatch('Add the button');
    expect((await say('show the history')).text).toMatch(/history of topic[\s\S]*Repository: shop/);
    expect((await say('list the branches in docs')).text).toMatch(/1 branch[\s\S]*Repository: docs/);
    await say('list the branches', { thread: 'T2' });
    expect((await say('shop', { thread: 'T2' })).text).toMatch('2 branches');
  });

  test('a follow-up closes the old preview, and a typed yes the new one', async () => {
    const { say } = setUp();
    const first = await say(KEEP);
    const second = await say('make it one');
    expect(second.all).toMatchObject([{ how: 'rewrite', message: first.message, actions: [] }, { how: 'post' }]);
    expect((await say('yes')).all).toMatchObject([
      { how: 'rewrite', message: second.message },
      { how: 'post', text: expect.stringMatching('Done') },
    ]);
  });

  test.each([
    ['in shop, undo my last commit', false, 'undo my last commit'],
    ['shop: status', false, 'status'],
    ['show the log of the Shop repo please', false, 'show the log please'],
    ['status of shop', true, 'status'],
    ['undo the last commit on shop', false, undefined],
    ['revert "Fix prices in shop"', true, undefined],
    ['show the history in shop/cart.js', true, undefined],
  ])('%s names a repository', (text, loosely, rest) => {
    expect(repositoryNamed(text, ['shop', 'docs'], { loosely })?.text).toBe(rest);
  });
});

describe('running', () => {
  test('a repeated event is answered once, and two presses apply once', async () => {
    const { say, press } = setUp();
    const [preview, repeat] = await Promise.all([say(KEEP, { id: 'same' }), say(KEEP, { id: 'same' })]);
    expect(repeat.all).toEqual([]);
    const presses = await Promise.all([press(preview, 'Approve'), press(preview, 'Approve')]);
    expect(presses.map(({ how }) => how)).toEqual(['rewrite', 'whisper']);
  });

  test('the journal is right when the platform fails after the push', async () => {
    const { say, press } = setUp();
    const down = () => Promise.reject(new Error('down'));
    await press(await say(KEEP), 'Approve', { surface: { post: down, rewrite: down, whisper: down } });
    expect((await say('what did you do?')).text).toMatch('Operation 1');
  });

  test('a slow repository shows that it is working, and holds up no other', async () => {
    const { world, say, press } = setUp({}, { docs: { url: World.create().origin } });
    fs.writeFileSync(`${world.origin}/hooks/pre-receive`, '#!/bin/sh\nuntil test -e ../go; do sleep 0.1; done\n', {
      mode: 0o755,
    });
    let showWorking = () => {};
    const working = new Promise<void>((resolve) => {
      showWorking = resolve;
    });
    const slow = press(await say(`shop: ${KEEP}`), 'Approve', { surface: { working: async () => showWorking() } });
    await working;
    expect((await say('docs: list the branches', { thread: 'T2' })).text).toMatch('1 branch');
    fs.writeFileSync(`${world.root}/go`, '');
    expect((await slow).text).toMatch('Done');
  });
});

test('a reader may ask for what changes nothing here, even where a checkout would be changed by it', async () => {
  const { say } = setUp();
  for (const words of ['switch to topic', 'push', 'open a pull request from topic', 'stash my changes'])
    expect((await say(words, STRANGER)).text, words).not.toMatch('only its writers');
});
