import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Problem } from '../text/problem.js';

const PATIENCE_MS = 2 * 60_000;
const RETRY_MS = 25;

/**
 * Runs `work` while no other process holds the same lock. It is an empty SQLite database,
 * because the system frees such a lock when its holder dies, so none is ever stale.
 */
export async function withLock<T>(file: string, work: () => Promise<T>): Promise<T> {
  const lock = new Sqlite(file, { timeout: 0 });
  try {
    const deadline = Date.now() + PATIENCE_MS;
    while (!tryToTake(lock)) {
      if (Date.now() > deadline)
        throw new Problem('Another Mulligan is changing this repository.', 'Wait for it to finish, then ask again.');
      await sleep(RETRY_MS);
    }
    return await work();
  } finally {
    lock.close();
  }
}

function tryToTake(lock: Sqlite.Database): boolean {
  try {
    lock.exec('BEGIN IMMEDIATE');
    return true;
  } catch (error) {
    if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_BUSY') return false;
    throw error;
  }
}
