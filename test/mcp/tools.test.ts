import { describe, expect, test } from 'vitest';
import { listTools } from '../../adapters/mcp/tools.js';
import { SPECS } from '../../src/specs/specs.js';
import { World } from '../support/world.js';
import { lastSubject, runJson, TWO_UNPUSHED } from '../terminal/command.js';
import { connect, REVISIONS } from './client.js';

const REMOTE_MOVES = `save new.txt 'Add new'; git push -q origin main; git reset -q --hard HEAD~1
git update-ref refs/remotes/origin/main HEAD`;

describe.each(REVISIONS)('on %s', (revision) => {
  test('each request is a strict tool, and only approve is destructive', async () => {
    const { client } = await connect(World.create(), { revision });
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name)).toEqual([...SPECS.map(({ name }) => name), 'approve', 'choose']);
    for (const { inputSchema } of tools) expect(inputSchema.additionalProperties).toBe(false);
    const destructive = tools.filter(
      ({ annotations: hints }) => !hints?.readOnlyHint && hints?.destructiveHint !== false,
    );
    expect(destructive.map(({ name }) => name)).toEqual(['approve']);
    expect(client.getInstructions()).toContain('approve');
  });

  test('a question is answered by id, and only approve changes anything', async () => {
    const world = World.create();
    const before = world.snapshot();
    const { use, preview } = await connect(world, { revision });
    const question = await use('undo_commits', { count: 1 });
    expect(question.kind).toBe('question');
    const plan = await preview('choose', { choice: question.choices[0]?.id });
    expect((await use('choose', { choice: plan.plan })).kind).toBe('refusal');
    expect(world.snapshot()).toEqual(before);
    expect((await use('approve', plan)).kind).toBe('done');
    expect(world.snapshot()).not.toEqual(before);
    expect((await use('approve', plan)).text).toContain('carried out already');
    await use('approve', await preview('undo_operation'));
    expect(world.snapshot()).toEqual(before);
  });

  test('a fetch reports its progress', async () => {
    const { use } = await connect(World.create(REMOTE_MOVES), { revision });
    const messages: unknown[] = [];
    await use('fetch', {}, { onprogress: ({ message }) => messages.push(message) });
    expect(messages[0]).toMatch(/Fetching/);
  });
});

test('a wrong argument is named, and never dropped', async () => {
  const world = World.create(TWO_UNPUSHED);
  const { use, preview, client } = await connect(world);
  const error = (words: string) => ({ kind: 'error', text: expect.stringContaining(words) });
  expect(await use('undo_commits', { count: 1, hard: true })).toMatchObject(error('hard: there is no such'));
  expect(await use('undo_commits', { count: 'two' })).toMatchObject(error('count:'));
  const plan = await preview('undo_commits', { count: 1 });
  expect(await use('approve', { ...plan, force: true })).toMatchObject(error('force: there is no such'));
  expect(await use('choose', {})).toMatchObject(error('choice:'));
  await expect(client.callTool({ name: 'reset' })).rejects.toThrow('no tool called reset');
  expect(lastSubject(world)).toBe('Add b');
});

test('no request changes anything, and one that claims only to read does not even fetch', async () => {
  const world = World.create(`${REMOTE_MOVES}; ${TWO_UNPUSHED}; git branch topic; echo edit >>a.txt; echo new >c.txt`);
  const refs = () => world.sh('git for-each-ref');
  const [before, refsBefore] = [world.snapshot(), refs()];
  const { use } = await connect(world);
  const tools = listTools().filter(({ name }) => name !== 'approve');
  for (const { name } of tools.filter(({ annotations }) => annotations?.readOnlyHint)) await use(name);
  expect(refs()).toBe(refsBefore);
  for (const { name } of tools) {
    const [first] = (await use(name)).choices;
    if (first) await use('choose', { choice: first.id });
  }
  expect(world.snapshot()).toEqual(before);
});

test('every reference in a schema leads somewhere, and the list stays small', () => {
  const tools = listTools();
  for (const { inputSchema } of tools) {
    const used = [...JSON.stringify(inputSchema).matchAll(/"#\/\$defs\/(\w+)"/g)].map(([, name]) => name);
    expect([...new Set(used)].toSorted()).toEqual(Object.keys(inputSchema.$defs ?? {}).toSorted());
  }
  expect(JSON.stringify(tools).length).toBeLessThan(90_000);
});

test('two servers and the terminal each keep their own plan', async () => {
  const world = World.create(TWO_UNPUSHED);
  const [one, other] = await Promise.all([connect(world), connect(world)]);
  const inTerminal = runJson(world, 'make a branch called spike').plan.id;
  const { choices } = await one.use('undo_commits', { count: 1 });
  const others = await other.preview('undo_commits', { count: 2 });
  await one.preview('choose', { choice: choices[0]?.id });
  expect((await one.use('approve', { plan: inTerminal })).kind).toBe('refusal');
  expect(runJson(world, 'yes')).toMatchObject({ kind: 'done', plan: { id: inTerminal } });
  expect((await other.use('approve', others)).kind).toBe('done');
});

test('outside a repository a tool gives the cause and the cure, and works once there is one', async () => {
  const world = World.create('', { start: false });
  const { use } = await connect(world);
  for (const { text } of [await use('status'), await use('approve', { plan: 'p0' })])
    expect(text).toMatch(/not a git repository.*-C FOLDER/);
  world.sh('git init -q');
  expect((await use('status')).kind).toBe('answer');
});
