import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

// No test may see or change the developer's own git config, identity or state folder.
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'mulligan-home-'));
fs.writeFileSync(
  path.join(home, '.gitconfig'),
  '[user]\nname = Me\nemail = me@example.com\n[maintenance]\nauto = false\n[receive]\nautogc = false\n',
);
for (const name of Object.keys(process.env)) {
  if (/^(GIT_|MULLIGAN_|XDG_|SLACK_|DISCORD_|GITHUB_|EMAIL$)/.test(name)) delete process.env[name];
}
Object.assign(process.env, { HOME: home, GIT_CONFIG_NOSYSTEM: '1', GIT_EDITOR: 'true', GIT_TERMINAL_PROMPT: '0' });
// TEST_REF_FORMAT=reftable makes every new repository in that format. Git heeds it from 2.45 on.
if (process.env.TEST_REF_FORMAT) process.env.GIT_DEFAULT_REF_FORMAT = process.env.TEST_REF_FORMAT;

afterAll(() => fs.rmSync(home, { recursive: true, force: true }));
