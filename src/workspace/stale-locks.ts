import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { usesReftable } from '../git/ref-files.js';

/** Git holds a ref's lock for moments, so one this old was left by a git that died. */
const STALE_AFTER_MS = 60_000;

/** Deletes old lock files. Only for a hosted clone, where no user is around to delete them. */
export function removeStaleLocks(gitDir: string): void {
  const folder = usesReftable({ commonDir: gitDir }) ? 'reftable' : 'refs';
  const refs = readdirSync(path.join(gitDir, folder), { recursive: true, encoding: 'utf8' });
  const names = [...readdirSync(gitDir), ...refs.map((name) => path.join(folder, name))];
  for (const name of names.filter((each) => each.endsWith('.lock') || each === 'packed-refs.new')) {
    const lock = path.join(gitDir, name);
    const stat = statSync(lock, { throwIfNoEntry: false });
    if (stat && Date.now() - stat.mtimeMs > STALE_AFTER_MS) rmSync(lock, { force: true });
  }
}
