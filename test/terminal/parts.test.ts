import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { arrange } from '../../adapters/cli/arguments.js';
import { buildProgram } from '../../adapters/cli/program.js';
import { complete } from '../../adapters/repl/completion.js';
import { HISTORY_SIZE, SavedHistory } from '../../adapters/repl/history.js';
import { commandFor } from '../../adapters/terminal/options.js';

test.each([
  [['git', 'reset', '--hard', 'HEAD~2'], [], 'git reset --hard HEAD~2'],
  [['undo', 'it', '--yes', '-C', 'there'], ['-C', 'there', '--yes'], 'undo it'],
  [['status', '--remote=a=b'], ['--remote=a=b'], 'status'],
  [['-C', 'demo', 'help'], ['-C', 'demo'], 'help'],
  [['git', 'commit', '-C', 'HEAD', '--json'], ['--json'], 'git commit -C HEAD'],
  [['git', 'commit', '-m', 'Fix "it" now'], [], `git commit -m 'Fix "it" now'`],
  [['what', 'does', '--yes', 'do'], [], 'what does --yes do'],
  [['--', 'explain', '--yes'], [], 'explain --yes'],
  [['approve', 'of', 'this'], [], 'approve of this'],
  [['approve', 'it'], [], 'approve it'],
  [['understand', 'rebase'], [], 'understand rebase'],
  [[''], [], ''],
])('%j is a request', (args, options, request) => {
  expect(arrange(buildProgram(String), args)).toEqual({ options, operands: ['--', request] });
});

test('a command is told from a request', () => {
  expect(arrange(buildProgram(String), ['approve', 'ab12', '--json'])).toEqual({
    options: ['--json'],
    operands: ['approve', 'ab12'],
  });
});

test('the line to approve with is quoted for a shell and holds no password', () => {
  expect(commandFor({ directory: "it's here" })).toBe(`mulligan -C 'it'\\''s here'`);
  expect(commandFor({ remote: 'https://dana:secret@git.example/a.git', as: 'dana@example.com' })).toBe(
    'mulligan --remote https://git.example/a.git --as dana@example.com',
  );
});

test.each([
  ['switch to fe', ['feature/'], 'fe'],
  ['switch to feature/', ['feature/a', 'feature/b'], 'feature/'],
  ['discard "src/a', ['src/app.js'], 'src/a'],
  ['discard my no', ['my notes.txt'], 'my no'],
  ['merge ', ['feature/', 'main'], ''],
  ['discard zz', [], ''],
  ['discard ev', [], 'ev'],
])('Tab after %j', (line, matches, word) => {
  const files = ['src/app.js', 'my notes.txt', 'notes.md', 'evil\u001b[2J'];
  const surroundings = {
    position: null,
    inProgress: null,
    branches: ['main', 'feature/a', 'feature/b'],
    tags: [],
    files,
  };
  expect(complete(line, surroundings)).toEqual([matches, word]);
});

test('history is private, bounded, and no error where it cannot be kept', () => {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'mulligan-history-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = path.join(folder, 'state', 'history');
  const history = new SavedHistory(file);
  for (const line of ['one', 'two', 'two']) history.add(line);
  expect(new SavedHistory(file).lines).toEqual(['two', 'one']);
  expect(statSync(file).mode & 0o777).toBe(0o600);

  writeFileSync(file, 'line\n'.repeat(3 * HISTORY_SIZE));
  expect(new SavedHistory(file).lines).toHaveLength(HISTORY_SIZE);
  expect(readFileSync(file, 'utf8')).toBe('line\n'.repeat(HISTORY_SIZE));

  const unwritable = new SavedHistory(path.join(file, 'below-a-file'));
  unwritable.add('three');
  expect(unwritable.lines).toEqual(['three']);
});
