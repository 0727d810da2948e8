import { expect, test } from 'vitest';
import type { Reply } from '../../src/index.js';
import { spansIn } from '../../src/reply/spans.js';
import { DIRTY, PUSHED_TOPIC } from '../support/situations.js';
import { ask, World } from '../support/world.js';

/** Each span as "kind text", read back from its block. */
const marked = ({ blocks }: Reply) =>
  blocks.flatMap((block) =>
    ('spans' in block ? (block.spans ?? []) : []).map(({ kind, start, end, item = 0 }) => {
      const text = block.type === 'list' ? block.items[item] : 'text' in block ? block.text : '';
      return `${kind} ${text?.slice(start, end)}`;
    }),
  );

test('a preview and its result mark commits, refs and paths, and no ordinary word', async () => {
  const world = World.create(
    `${PUSHED_TOPIC}; git branch commit; git branch undo; git commit -q --amend -m 'Move topic'`,
  );
  const [id, parent] = world.sh('git rev-parse HEAD HEAD~').split('\n');
  const preview = await world.preview(ask('drop_commit', { count: 1 }));
  expect(new Set(marked(preview))).toEqual(new Set([`commit ${id?.slice(0, 7)}`, 'ref topic', 'path button.js']));
  expect(preview.blocks[0]).toMatchObject({ spans: [{ kind: 'commit', id }, { ref: 'refs/heads/topic' }] });
  const done = await world.say({ type: 'approve', planId: preview.plan.id });
  expect(marked(done).slice(-2)).toEqual(['ref topic', `commit ${parent?.slice(0, 7)}`]);
});

test('an answer marks people and pull requests', async () => {
  const world = World.create("colleague save a.txt 'Add a (#12)'; git push -q");
  expect(marked(await world.say(ask('show_commit', { pullRequest: 12 })))).toEqual(
    expect.arrayContaining(['person Colleague', 'pull_request #12', 'path a.txt']),
  );
});

test('a span is a whole name', () => {
  const paths = ['a.js', 'src/a.js', 'my file', '🙂'].map((text) => ({ kind: 'path' as const, text }));
  const text = '🙂 a.json, lib/a.js, data.js, "a.js", src/a.js and my file. Also a.js.';
  expect(spansIn(text, paths).map(({ start, end }) => text.slice(start, end))).toEqual([
    '🙂',
    'src/a.js',
    'my file',
    'a.js',
  ]);
});

test.each([
  [DIRTY, ask('discard_changes'), { lostFiles: 2 }],
  [DIRTY, ask('stash'), {}],
  [
    `${PUSHED_TOPIC}; colleague save b.txt B; git push -q; git reset -q --hard HEAD~`,
    ask('push', { force: true }),
    { abandonedCommits: 1, othersCommits: 1, rewritesRemote: true },
  ],
])('a plan carries its risk: %#', async (given, request, risk) => {
  const NONE = { abandonedCommits: 0, othersCommits: 0, lostFiles: 0, rewritesRemote: false, canUndo: true };
  expect((await World.create(given).preview(request)).plan.risk).toEqual({ ...NONE, ...risk });
});

test.each([
  [{ name: 'teleport' }, 'no request called teleport'],
  [{ name: 'fetch', args: { count: 2 } }, 'count: there is no such argument'],
  [{ name: 'squash', args: { commits: { exept: ['HEAD'] } } }, 'commits.exept: there is no such argument'],
  [{ name: 'squash', args: { count: 'two' } }, 'count: Invalid input: expected number'],
  [{ name: 'squash', args: { count: 2, commits: { count: 3 } } }, 'both count and commits.count'],
  [{ name: 'squash', args: [] }, 'expected object'],
])('a request that does not fit its schema is an error that says where: %j', async (step, cause) => {
  const reply = await World.create().say({ type: 'request', steps: [step as never] });
  expect(reply).toMatchObject({ kind: 'error', text: expect.stringContaining(cause) });
});
