import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../text/problem.js';
import { Database } from './connection.js';
import { keepPrivate, type Readers } from './privacy.js';

const PATIENCE_MS = 2 * 60_000;
const RETRY_MS = 25;

/**
 * Runs `work` while no other process holds the same lock. It is an empty SQLite database,
 * because the system frees such a lock when its holder dies, so none is ever stale.
 */
export async function withLock<T>(file: string, readers: Readers, work: () => Promise<T>): Promise<T> {
  keepPrivate(file, readers);
  const lock = new Database(file, 0);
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

function tryToTake(lock: Database): boolean {
  try {
    lock.exec('BEGIN IMMEDIATE');
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'SQLITE_BUSY') return false;
    throw error;
  }
}
