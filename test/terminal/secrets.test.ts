import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SavedHistory } from '../../adapters/repl/history.js';
import { packagePath } from '../../src/package-root.js';
import { World } from '../support/world.js';
import { run, TWO_UNPUSHED } from './command.js';

const TOKEN = `ghp_${'aB3dE6gH9jK2'.repeat(3)}`;

test.each([
  ['the echo of a piped line', [], `switch to ${TOKEN}\n`, '> switch to [hidden]'],
  ['a usage error', [`--token=${TOKEN}`, 'status'], '', '[hidden]'],
  ['an approval with no preview', ['--json', '--yes', `my token is ${TOKEN}, undo my last commit`], '', 'Rotate'],
])('%s has no secret in it', (_, args, input, shown) => {
  const { stdout, stderr } = run(World.create(TWO_UNPUSHED), args, { input });
  expect(stdout + stderr).toContain(shown);
  expect(stdout + stderr).not.toContain(TOKEN);
});

test('the history keeps no line with a secret, and drops those that it has', () => {
  const file = path.join(World.create('', { start: false }).root, 'history');
  fs.writeFileSync(file, `status\nfind ${TOKEN}\n`, { mode: 0o644 });
  const history = new SavedHistory(file);
  for (const line of ['my password is hunter2', 'undo that']) history.add(line);
  expect(history.lines).toEqual(['undo that', 'status']);
  expect(fs.readFileSync(file, 'utf8')).toBe('status\nundo that\n');
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
});

test("the server's log masks a secret that no variable holds, and stays JSON", () => {
  const script = `const { createLog } = await import(process.argv[1]);
    createLog((line) => line).error({ err: new Error('"https://a:b1@host" password="c2\\\\d"\\n${TOKEN}') }, 'failed');`;
  const args = ['--input-type=module', '--eval', script, packagePath('dist/adapters/server/log.js')];
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(JSON.parse(stdout).err.message).toBe('"https://a:[hidden]@host" password="[hidden]"\n[hidden]');
  expect(stdout).not.toContain(TOKEN);
});
