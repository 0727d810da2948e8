import { expect, test } from 'vitest';
import { arrange } from '../../adapters/cli/arguments.js';
import { buildProgram } from '../../adapters/cli/program.js';
import { SPECS } from '../../src/specs/specs.js';
import { World } from '../support/world.js';
import { lastSubject, run, runJson, TWO_UNPUSHED } from './command.js';

const isSentence = (line: string) =>
  arrange(
    buildProgram(() => {}),
    line.split(' '),
  ).operands[0] === '--';

test.each([
  'do a rebase',
  'do it',
  'do rebase onto main',
  'do cherry-pick 1a2b3c4',
  'do my_branch and main differ',
  'requests are slow',
  'mcp broke my branch',
])('"%s" is a sentence', (line) => expect(isSentence(line)).toBe(true));

test.each(['do status', 'do status --json', 'do undo_comits', 'do stats {}', 'do undo_commits 2', 'requests', 'mcp'])(
  '"%s" is a command',
  (line) => expect(isSentence(line)).toBe(false),
);

test('do replies as a sentence would, in the same conversation', () => {
  const world = World.create(TWO_UNPUSHED);
  const { refs, commands } = runJson(world, 'undo my last two commits').plan;
  expect(runJson(world, 'do', 'undo_commits', '{"count": 2}')).toMatchObject({ status: 0, plan: { refs, commands } });
  expect(runJson(world, 'yes').kind).toBe('done');
  expect(runJson(world, 'do', 'undo_operation', '--yes').kind).toBe('done');
  expect(lastSubject(world)).toBe('Add b');
});

test.each([
  [['undo_comits', '{}'], 'Did you mean undo_commits?'],
  [['undo_commits', '{count:', '2}'], 'not JSON'],
  [['undo_commits', '{"cuont": 2}'], 'cuont: there is no such argument'],
  [['undo_commits', '[2]'], 'expected object'],
])('do %j is an error', (args, words) => {
  const reply = runJson(World.create(TWO_UNPUSHED), '--yes', 'do', ...args);
  expect(reply).toMatchObject({ status: 1, kind: 'error', text: expect.stringContaining(words) });
});

test('requests needs no repository', () => {
  const world = World.create('', { start: false });
  const schema = expect.objectContaining({ type: 'object', additionalProperties: false });
  expect(JSON.parse(run(world, ['requests', '--json']).stdout)).toEqual(
    SPECS.map(({ name, summary }) => ({ name, summary, schema })),
  );
  expect(run(world, ['requests']).stdout).toMatch(/^Edit history\n {2}undo_commits +Take commits/m);
});
