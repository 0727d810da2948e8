import { execFile } from 'node:child_process';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Bot, openCheckout, renderBlocks } from '../../src/index.js';
import { Plans } from '../../src/journal/plans.js';
import { lockOf } from '../support/git-version.js';
import { PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';
import { MAIN, placeOf } from '../terminal/command.js';
import { colleaguePushes, onFirstCall } from './git-wrapper.js';

const KEEP = 'undo my last two commits but keep them on a branch called spare';
const HOSTED = { hosted: true };

async function planIn(bot: Bot, conversation: string, text: string) {
  const { plan } = await bot.handle({ conversation, input: { type: 'text', text } });
  if (!plan) throw new Error(`"${text}" gave no plan`);
  return plan;
}

describe('approvals at once', () => {
  test('in two processes apply one of two plans that clash', async () => {
    const world = World.create(TWO_COMMITS);
    const bot = await world.bot();
    const plans = [
      await planIn(bot, 'a', 'git reset --hard HEAD~1'),
      await planIn(bot, 'b', 'git reset --hard HEAD~2'),
    ];
    const outputs = await Promise.all(
      plans.map(
        ({ id }) =>
          new Promise<string>((resolve) =>
            execFile(process.execPath, [MAIN, '--json', 'approve', id], placeOf(world), (_, stdout) => resolve(stdout)),
          ),
      ),
    );
    const kinds = outputs.map((output) => JSON.parse(output).kind);
    expect(kinds.toSorted()).toEqual(['done', 'refusal']);
    expect(world.sh('git rev-parse main; git status --porcelain')).toBe(plans[kinds.indexOf('done')]?.refs[0]?.to);
  });

  test('from five bots apply each of five plans once in fifty tries', async () => {
    const world = World.create();
    const names = ['ash', 'beech', 'cedar', 'elm', 'fir'];
    const bots = await Promise.all(names.map(() => openCheckout(world.checkout)));
    onTestFinished(async () => void (await Promise.all(bots.map((bot) => bot.close()))));
    const plans = await Promise.all(bots.map((bot, i) => planIn(bot, `${i}`, `git branch ${names[i]} main`)));
    const replies = await Promise.all(
      bots.flatMap((bot) =>
        [...plans, ...plans].map(({ id }) => bot.handle({ conversation: id, input: { type: 'approve', planId: id } })),
      ),
    );
    const [done, others] = [
      replies.filter(({ kind }) => kind === 'done'),
      replies.filter(({ kind }) => kind !== 'done'),
    ];
    expect(done.map(({ plan }) => plan?.id).sort()).toEqual(plans.map(({ id }) => id).sort());
    expect(others).toHaveLength(45);
    for (const { blocks } of others)
      expect(renderBlocks(blocks)).toMatch(/^That plan (was already carried out|has begun)/);
    const branches = Object.keys(world.snapshot().refs);
    expect(branches).toEqual([...names, 'main'].map((name) => `refs/heads/${name}`));
  });

  test('lose to a cancellation that comes before the lock is taken', async () => {
    const world = World.create(TWO_COMMITS);
    const start = world.snapshot();
    await world.preview(KEEP);
    const spy = vi.spyOn(Plans.prototype, 'approve').mockImplementationOnce(Plans.prototype.cancel);
    onTestFinished(() => spy.mockRestore());
    expect((await world.say('yes')).text).toMatch('the plan was cancelled');
    expect(world.snapshot()).toEqual(start);
  });
});

describe('the remote', () => {
  test("keeps a colleague's push that comes between the approval's fetch and its push", async () => {
    const world = World.create(PUSHED_TOPIC);
    await world.preview(KEEP, HOSTED);
    onFirstCall(world, 'push*', colleaguePushes(world, 'topic'));
    expect((await world.say('yes', HOSTED)).text).toMatch(/topic moved from .* so I changed nothing/);
    expect(world.sh("git -C ../origin.git branch --format='%(refname:short) %(subject)'")).toBe(
      'main Add main\ntopic Late',
    );
  });

  const REJECTS_ONE = `printf '#!/bin/sh\\ntest "$1" != refs/heads/topic\\n' >../origin.git/hooks/update; chmod +x ../origin.git/hooks/update`;
  const NOT_ATOMIC = 'git -C ../origin.git config receive.advertiseAtomic false';
  test.each([
    ['rejects one ref of two', REJECTS_ONE, 'hook declined'],
    ['has no atomic pushes', NOT_ATOMIC, 'cannot move several refs as one'],
    ['has one of the refs locked', `touch ../origin.git/${lockOf('topic')}`, /topic\.lock|cannot lock/],
  ])('that %s leaves both sides as they were', async (_, given, cause) => {
    const world = World.create(`${PUSHED_TOPIC}; ${given}`);
    const start = world.snapshot();
    await world.preview('rename topic to form here and on the remote');
    expect(await world.say('yes')).toMatchObject({ kind: 'refusal', text: expect.stringMatching(cause) });
    expect(world.snapshot()).toEqual(start);
  });

  test('without atomic pushes still takes a single ref', async () => {
    const world = World.create(`${PUSHED_TOPIC}; ${NOT_ATOMIC}`);
    await world.carryOut('undo the last commit on topic', HOSTED);
    expect(world.sh('git -C ../origin.git rev-parse topic')).toBe(world.sh('git rev-parse topic~'));
  });
});

describe('another git', () => {
  test("that holds a ref's lock stops the plan whole, until it lets go", async () => {
    const world = World.create(`${TWO_COMMITS}; touch .git/${lockOf('main')}`);
    const start = world.snapshot();
    await world.preview(KEEP);
    expect((await world.say('yes')).text).toMatch(/main\.lock|cannot lock/);
    expect(world.snapshot()).toEqual(start);
    world.sh(`rm .git/${lockOf('main')}`);
    expect((await world.say('yes')).kind).toBe('done');
  });

  test('that takes the index midway has the plan rolled back', async () => {
    const world = World.create(TWO_COMMITS);
    const start = world.snapshot();
    await world.preview('git reset --hard HEAD~2');
    onFirstCall(world, '*--index-info', 'touch .git/index.lock');
    expect((await world.say('yes')).text).toMatch(/^git update-index failed.*index\.lock/);
    expect(world.snapshot()).toEqual(start);
  });

  test('that commits just before the refs move keeps its commit', async () => {
    const world = World.create(TWO_COMMITS);
    await world.preview(KEEP);
    onFirstCall(world, "*'mulligan: pin'*", 'git commit -q --allow-empty -m Late');
    expect((await world.say('yes')).text).toMatch(/main moved from .* so I changed nothing/);
    expect(world.sh("git branch --format='%(refname:short) %(subject)'")).toBe('main Late');
  });

  test('that died in a hosted clone does not lock the team out', async () => {
    const world = World.create(PUSHED_TOPIC);
    await world.say('status', HOSTED);
    world.sh(`touch -d '1 hour ago' "$(echo ../state/repositories/*)/clone.git/${lockOf('topic')}"`);
    await world.carryOut('undo the last commit on topic', HOSTED);
    expect(world.sh('git -C ../origin.git rev-parse topic')).toBe(world.sh('git rev-parse topic~'));
  });
});
