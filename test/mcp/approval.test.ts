import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { World } from '../support/world.js';
import { lastSubject, runJson, TWO_UNPUSHED } from '../terminal/command.js';
import { connect, REVISIONS } from './client.js';

const ONE = { count: 1 };

describe.each(REVISIONS)('on %s', (revision) => {
  test('the user sees the preview before anything changes, also after a restart', async () => {
    const world = World.create(TWO_UNPUSHED);
    const first = await connect(world, { revision });
    const plan = await first.preview('undo_commits', ONE);
    await first.client.close();
    const seen: string[] = [];
    const user = () => {
      seen.push(lastSubject(world));
      return 'accept' as const;
    };
    const { use, shown } = await connect(world, { revision, user });
    expect((await use('approve', plan)).kind).toBe('done');
    expect(shown).toEqual([expect.stringMatching(/checkout:.*Before.*Add b.*After.*git reset.*Go ahead\?$/s)]);
    expect([...seen, lastSubject(world)]).toEqual(['Add b', 'Add a']);
    expect(fs.readdirSync(`${world.stateDirectory}/mcp-previews`)).toEqual([]);
  });

  test('no answer leaves the plan waiting, and a decline drops it', async () => {
    const world = World.create(TWO_UNPUSHED);
    const before = world.snapshot();
    const answers = ['cancel', 'decline'] as const;
    const { use, preview, shown } = await connect(world, {
      revision,
      user: () => answers[shown.length - 1] ?? 'accept',
    });
    const plan = await preview('undo_commits', ONE);
    expect((await use('approve', plan)).text).toContain('still waiting');
    expect(await use('approve', plan)).toMatchObject({ kind: 'refusal', text: expect.stringContaining('declined') });
    expect((await use('approve', plan)).kind).toBe('refusal');
    expect(runJson(world, 'approve', plan.plan ?? '').kind).toBe('refusal');
    expect(shown).toHaveLength(2);
    expect(world.snapshot()).toEqual(before);
  });

  test('a plan that goes stale while the user reads it is refused', async () => {
    const world = World.create(TWO_UNPUSHED);
    const user = () => {
      world.sh(`save c.txt 'Add c'`);
      return 'accept' as const;
    };
    const { use, preview } = await connect(world, { revision, user });
    const { kind, choices } = await use('approve', await preview('undo_commits', ONE));
    expect([kind, lastSubject(world)]).toEqual(['refusal', 'Add c']);
    await preview('choose', { choice: choices[0]?.id });
  });

  test('an answer to a question that was never put does not count', async () => {
    const world = World.create(TWO_UNPUSHED);
    const { client, preview, shown } = await connect(world, { revision, user: () => 'decline' });
    const unasked = { inputResponses: { approval: { action: 'accept', content: {} } }, requestState: 'made up' };
    await client.callTool({ name: 'approve', arguments: await preview('undo_commits', ONE), ...unasked });
    expect([shown.length, lastSubject(world)]).toEqual([1, 'Add b']);
  });
});

test('without a state folder, a plan lasts as long as its server', async () => {
  const world = World.create(TWO_UNPUSHED);
  const setup = { stateDirectory: `${world.checkout}/a.txt/state`, user: () => 'accept' as const };
  const [one, other] = await Promise.all([connect(world, setup), connect(world, setup)]);
  const plan = await one.preview('undo_commits', ONE);
  expect((await other.use('approve', plan)).kind).toBe('refusal');
  expect((await one.use('approve', plan)).kind).toBe('done');
});
