// Saves V8's compiled form of the bundle. V8 compiles a function when it is first called, so this first holds a
// conversation in the demo. Should that fail, as it does without git, there is only less to save.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const CONVERSATION = [
  'undo my last two commits but keep them on a branch',
  'yes',
  'undo that',
  'yes',
  'change the message of HEAD~1 to "Rehearse"',
  'yes',
  'rebase onto login',
  'status',
];

const scratch = mkdtempSync(path.join(tmpdir(), 'mulligan-build-'));
spawnSync(process.execPath, ['scripts/launch-and-save.cjs', 'demo'], {
  input: CONVERSATION.join('\n'),
  env: { PATH: process.env.PATH, HOME: scratch, TMPDIR: scratch, TEMP: scratch, GIT_CONFIG_NOSYSTEM: '1' },
  timeout: 60_000,
});
rmSync(scratch, { recursive: true, force: true });
