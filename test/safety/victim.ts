import { spawnSync } from 'node:child_process';
import type { World } from '../support/world.js';
import { MAIN, placeOf } from '../terminal/command.js';
import { pathWithWrapper } from './git-wrapper.js';

export interface Approval {
  planId: string;
  hosted?: boolean;
}

// Only the first call to get here kills: a later one may have been orphaned, and its parent would be someone else.
const DIE = 'git "$@"; mkdir "$0.fired" && kill -KILL $PPID; exit';

function approveAndDie(world: World, { planId, hosted }: Approval, env: Record<string, string>) {
  const args = [MAIN, ...(hosted ? ['--remote', world.origin] : []), 'approve', planId];
  const { signal, status, stdout, stderr } = spawnSync(process.execPath, args, placeOf(world, env));
  if (!signal && status !== 0) throw new Error(`approving failed: ${stdout}${stderr}`);
  return signal === 'SIGKILL';
}

/**
 * Approves in the real command, and kills it after its nth git call.
 * The count starts with the pins, which are the first thing written once the journal says `applying`.
 */
export function killAfterCall(world: World, approval: Approval, nth: number) {
  const script = `case "$*" in *'mulligan: pin'*) touch "$0.calls";; esac
if [ -e "$0.calls" ] && [ "$1" != cat-file ]; then
  echo >>"$0.calls"
  if [ $(wc -l <"$0.calls") -ge ${nth} ]; then ${DIE}; fi
fi`;
  approveAndDie(world, approval, { PATH: pathWithWrapper(world, script) });
}

/** As `killAfterCall`, for the first call whose arguments match a shell pattern. */
export function killAfter(world: World, approval: Approval, pattern: string) {
  const PATH = pathWithWrapper(world, `case "$*" in ${pattern}) ${DIE};; esac`);
  if (!approveAndDie(world, approval, { PATH })) throw new Error(`git was never called with ${pattern}`);
}

export function killAfterWrite(world: World, approval: Approval, nth: number) {
  const preload = new URL('die-after-write.mjs', import.meta.url);
  approveAndDie(world, approval, { NODE_OPTIONS: `--import=${preload}`, DIE_AFTER_WRITES: String(nth) });
}
