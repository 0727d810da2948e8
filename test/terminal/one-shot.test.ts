import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ME, World } from '../support/world.js';
import { lastSubject, placeOf, run, runJson, shellLine, TWO_UNPUSHED } from './command.js';

test('a request previews, and the line it prints approves from any folder', () => {
  const world = World.create(TWO_UNPUSHED);
  const before = world.snapshot();
  const { status, stdout } = run(world, ['-C', world.checkout, 'undo', 'my', 'last', 'commit']);
  expect(status).toBe(0);
  expect(stdout).toContain('[*main (moved)] Add a');
  expect(stdout).not.toContain('\u001b');
  expect(world.snapshot()).toEqual(before);

  const line = stdout.trim().split('\n').at(-1).trim();
  world.sh(`cd ..; ${line.replace(/^mulligan/, shellLine())}`);
  expect(lastSubject(world)).toBe('Add a');
});

test('--json follows the contract, and --yes may end a git command', () => {
  const world = World.create(TWO_UNPUSHED);
  const [from, to] = world.sh('git rev-parse HEAD HEAD~2').split('\n');
  const plan = { id: expect.any(String), refs: [{ name: 'refs/heads/main', from, to }] };
  const words = ['git', 'reset', '--hard', 'HEAD~2'];
  expect(runJson(world, ...words)).toMatchObject({ status: 0, kind: 'plan', intent: 'undo_commits', plan });
  expect(runJson(world, ...words, '--yes')).toMatchObject({ status: 0, kind: 'done', plan });
  expect(runJson(world, '--yes', 'undo that').kind).toBe('done');
  expect(lastSubject(world)).toBe('Add b');
});

test('--yes does not answer a question; a number in the next command does', () => {
  const world = World.create();
  const before = world.snapshot();
  const question = runJson(world, '--yes', 'undo my last commit');
  expect(question).toMatchObject({ status: 3, kind: 'question' });
  expect(Object.keys(question.choices[0])).toEqual(['id', 'label', 'request']);
  expect(question.text).toContain(`1. ${question.choices[0].label.slice(0, 20)}`);
  expect(runJson(world, '1').kind).toBe('plan');
  expect(world.snapshot()).toEqual(before);
});

test('--yes does not approve what replaces a stale plan', () => {
  const world = World.create(TWO_UNPUSHED);
  const { plan } = runJson(world, 'undo my last commit');
  world.sh(`save c.txt 'Add c'`);
  expect(['plan', 'refusal']).toContain(runJson(world, '--yes', 'approve', plan.id).kind);
  expect(lastSubject(world)).toBe('Add c');
});

test('--remote reports progress apart from the reply', () => {
  const world = World.create();
  const { stdout, stderr } = run(world, ['--remote', world.origin, '--as', ME, '--json', 'revert the last commit']);
  const { text, plan } = JSON.parse(stdout);
  expect(stderr).toContain('Cloning…\n');
  expect(text).toContain(`mulligan --remote ${world.origin} --as ${ME} approve ${plan.id}`);
});

test.each([
  [['--nope'], 2, 'unknown option'],
  [['approve'], 2, 'plan-id'],
  [['-C'], 2, 'argument missing'],
  [['-C', '.', '--remote', '.', 'status'], 2, 'cannot be used with'],
  [['--as', ME, 'status'], 2, 'needs --remote'],
  [['-C', '.', 'demo'], 2, 'its own repository'],
  [['-C', '..', 'status'], 1, 'repository'],
  [['--remote', 'absent.git', 'status'], 1, 'remote'],
  [[''], 1, 'empty'],
])('%j fails with its cause and no stack trace', (args, status, cause) => {
  const world = World.create();
  expect(runJson(world, ...args)).toMatchObject({ status, kind: 'error', text: expect.stringContaining(cause) });
  const plain = run(world, args);
  expect(plain.status).toBe(status);
  expect(plain.stdout + plain.stderr).toContain(cause);
  expect(plain.stdout + plain.stderr).not.toMatch(/^\s+at /m);
});

test('--help and --version need no git, and "help" is a request', () => {
  const world = World.create();
  const env = { PATH: '' };
  expect(run(world, ['--help'], { env })).toMatchObject({ status: 0, stdout: expect.stringContaining('Usage:') });
  expect(run(world, ['--version'], { env }).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(run(world, ['status'], { env })).toMatchObject({ status: 1, stderr: expect.stringContaining('Install git') });
  expect(runJson(world, '--help').text).toContain('Usage:');
  expect(runJson(world, 'help')).toMatchObject({ kind: 'answer', text: expect.not.stringContaining('Usage:') });
});

test('understand gives one line for each line, with no repository', () => {
  const world = World.create('', { start: false });
  const { stdout } = run(world, ['understand'], { input: 'undo my last commit\r\n\nodd\rline\ngit status' });
  const intents = stdout.split('\n').map((line) => line && JSON.parse(line).intent);
  expect(intents).toEqual(['undo_commits', 'unsupported', expect.any(String), 'status', '']);
});

test('FORCE_COLOR colours text but not JSON, and NO_COLOR wins', () => {
  const world = World.create(TWO_UNPUSHED);
  const output = (env: object, ...options: string[]) => run(world, [...options, 'undo my last commit'], { env }).stdout;
  expect(output({ FORCE_COLOR: '1' })).toContain('\u001b[');
  expect(output({ FORCE_COLOR: '1' }, '--json')).not.toContain('\\u001b');
  expect(output({ FORCE_COLOR: '1', NO_COLOR: '1' })).not.toContain('\u001b');
});

test('a closed pipe is quiet, and does not stop the apply', () => {
  const world = World.create(TWO_UNPUSHED);
  const line = `set -o pipefail; ${shellLine('--yes', 'undo my last commit')} | true`;
  expect(spawnSync('bash', ['-c', line], { ...placeOf(world), encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(lastSubject(world)).toBe('Add a');
});
