import { mkdirSync } from 'node:fs';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { Problem } from '../text/problem.js';

export type Database = Sqlite.Database;

/** Opens a database and brings it up to date. `migrations[n]` leads from version n to n + 1; a released one never changes. */
export function openDatabase(file: string, migrations: readonly string[]): Database {
  let database: Database | undefined;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    database = new Sqlite(file, { timeout: 15_000 });
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw storageProblem(error, file) ?? error;
  }
}

function migrate(database: Database, migrations: readonly string[]): void {
  const version = (): number => database.pragma('user_version', { simple: true }) as number;
  if (version() > migrations.length) {
    throw new Problem(`${database.name} was written by a newer Mulligan.`, 'Upgrade Mulligan to go on using it.');
  }
  if (version() === migrations.length) return;
  // The version is read again under the write lock, as another process may be migrating too.
  database
    .transaction(() => {
      for (const migration of migrations.slice(version())) database.exec(migration);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

/** Plain words for a failure of SQLite or of the disk; null for any other error. */
export function storageProblem(error: unknown, file: string): Problem | null {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code))
    return new Problem('The disk is full.', 'Free some space, then ask again.');
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return new Problem(
      `My journal is damaged: ${file}`,
      'Your repository is whole. Move that file aside and I will start a new one; what earlier operations replaced stays listed by `git for-each-ref refs/mulligan`',
    );
  }
  if (code.startsWith('SQLITE_BUSY'))
    return new Problem('Another Mulligan is holding the journal.', 'Wait for it to finish, then ask again.');
  if (/^(SQLITE_(CANTOPEN|READONLY|IOERR)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/.test(code)) {
    return new Problem(
      `I could not write where I need to (${(error as Error).message}).`,
      `Check the permissions and free space there and at ${file}`,
    );
  }
  return null;
}
