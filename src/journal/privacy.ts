import { chmodSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Who may read and write the journal. `group` is for a repository that git shares with its group. */
export type Readers = 'owner' | 'group';

const SIDE_FILES = ['-journal', '-wal', '-shm'];

/** Makes the database's file if need be, and closes it to everyone else. SQLite gives new side files the same mode. */
export function keepPrivate(file: string, readers: Readers): void {
  const folder = path.dirname(file);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // With the setgid bit, each member's files belong to the repository's group.
  if (readers === 'group') changeMode(folder, () => 0o2770);
  try {
    // Never opens a file that exists: closing it would release this process's SQLite locks on it.
    writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  for (const suffix of ['', ...SIDE_FILES])
    changeMode(file + suffix, (mode) => (readers === 'group' ? 0o660 : mode & 0o700));
}

function changeMode(file: string, change: (mode: number) => number): void {
  const found = statSync(file, { throwIfNoEntry: false });
  const mode = (found?.mode ?? 0) & 0o7777;
  try {
    if (found && change(mode) !== mode) chmodSync(file, change(mode));
  } catch {
    // Only a file's owner can change its mode, and some file systems have no modes.
  }
}
