import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import type { World } from '../support/world.js';

const REAL_PATH = process.env.PATH;
const REAL_GIT = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();

/** A PATH on which `git` runs this shell script first. In the script, `git` is the real one. */
export function pathWithWrapper(world: World, script: string) {
  const folder = fs.mkdtempSync(path.join(world.root, 'bin-'));
  const wrapper = `#!/bin/sh\nPATH='${REAL_PATH}'\n${script}\nexec '${REAL_GIT}' "$@"\n`;
  fs.writeFileSync(path.join(folder, 'git'), wrapper, { mode: 0o755 });
  return `${folder}${path.delimiter}${REAL_PATH}`;
}

/** Runs a script in place of, or before, this process's first git call whose arguments match a shell pattern. */
export function onFirstCall(world: World, pattern: string, script: string) {
  const once = `case "$*" in ${pattern}) if mkdir "$0.ran" 2>/dev/null; then ${script}; fi;; esac`;
  vi.stubEnv('PATH', pathWithWrapper(world, once));
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** A script that pushes a colleague's commit on top of whatever the remote's branch holds. */
export const colleaguePushes = ({ origin }: World, branch: string) => `(
  export GIT_DIR='${origin}'
  git update-ref refs/heads/${branch} $(git commit-tree -p ${branch} -m Late '${branch}^{tree}')
)`;
