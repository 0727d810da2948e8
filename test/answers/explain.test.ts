import { expect, test } from 'vitest';
import { explanationOf } from '../../src/answers/explain/explain.js';
import { TOPICS, type Topic } from '../../src/specs/topics.js';
import { checkNoChange } from '../support/check-recipe.js';
import { DIRTY, DIVERGED, PUSHED_TOPIC } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const BUSY = `${DIVERGED}; git tag v1; echo a >>form.js; git stash push -qm spare; git fetch -q; ${DIRTY}
echo again >>src/main.js; echo '*.log' >.git/info/exclude; touch debug.log`;

test.each<[string, string, { hosted?: boolean; start?: boolean }, Partial<Record<Topic, string | RegExp>>]>([
  [
    'a busy checkout',
    BUSY,
    {},
    {
      staging_area: '1 file staged: src/main.js',
      adding_twice: 'changed again: src/main.js',
      head: /on topic, at .*Add the button.*HEAD~1 is .*Add tracing/,
      fast_forward: 'neither can fast-forward',
      rebase_or_merge: 'up to 3 commits',
      cherry_pick: /Write the guide" from main to topic/,
      reset_or_revert: 'is not pushed',
      stash: /1 stash.*spare/,
      tag: '1 tag: v1',
      gitignore: 'debug.log',
      fetch_head: 'Add main',
      bisect: /6 commits.*3 tests/,
    },
  ],
  [
    'a hosted clone',
    PUSHED_TOPIC,
    { hosted: true },
    { fast_forward: 'main could fast-forward to topic', amend: 'is pushed', stash: 'git stash list' },
  ],
  ['an empty repository', 'git init -q -b main', { start: false }, { head: 'no commits yet', remote: 'no remote' }],
])('every topic is explained and shown in %s', { timeout: 120_000 }, async (_, given, { hosted, start }, shown) => {
  const world = World.create(given, { start });
  const before = world.snapshot();
  for (const topic of TOPICS) {
    const { paragraphs } = explanationOf(topic);
    const reply = await world.say(ask('explain', { topic }), { hosted });
    expect(reply.blocks[0], topic).toMatchObject({ type: 'text', text: paragraphs[0] });
    expect(reply.text.split('In this repository: ')[1], topic).toMatch(shown[topic] ?? /\w/);
  }
  expect(world.snapshot()).toEqual(before);
});

test('with no topic, the one that fits the situation is offered first', async () => {
  const given = "git switch -q --detach; save a.txt 'Wander'";
  const { world, reply } = await checkNoChange({ given, say: ask('explain'), kind: 'question', mentions: [] });
  expect(reply.choices[0]?.label).toBe('What is a detached HEAD?');
  expect((await world.say('1')).text).toMatch('the 1 commit that no branch holds');
});
