import { statSync } from 'node:fs';
import { Problem } from '../text/problem.js';
import { Database } from './connection.js';
import { keepPrivate, type Readers } from './privacy.js';

export type { Database };

/** Opens a database and brings it up to date. `migrations[n]` leads from version n to n + 1; a released one never changes. */
export function openDatabase(file: string, migrations: readonly string[], readers: Readers = 'owner'): Database {
  let database: Database | undefined;
  try {
    keepPrivate(file, readers);
    database = new Database(file);
    migrate(database, migrations);
    return database;
  } catch (error) {
    database?.close();
    throw storageProblem(error, file) ?? error;
  }
}

/** Follows a file that was moved aside, deleted or replaced. True if it was. */
export function reopenIfMoved(database: Database, migrations: readonly string[], readers: Readers = 'owner'): boolean {
  if (!database.isDetached) return false;
  // Close first: the old connection could mistake the new file's -journal or -wal file for its own.
  database.close();
  openDatabase(database.name, migrations, readers).close();
  database.reconnect();
  return true;
}

/** What is wrong with a database's file, if anything. It changes nothing. */
export function faultIn(file: string, migrations: readonly string[]): Problem | undefined {
  let database: Database | undefined;
  try {
    database = new Database(file);
    versionOf(database, migrations);
    const verdict = database.prepare<[], string>('PRAGMA quick_check(1)').pluck().get();
    return verdict === 'ok' ? undefined : damaged(file);
  } catch (error) {
    if (error instanceof Problem) return error;
    return storageProblem(error, file) ?? damaged(file);
  } finally {
    database?.close();
  }
}

export function emptyInMemory(migrations: readonly string[]): Database {
  const database = new Database(':memory:');
  migrate(database, migrations);
  return database;
}

/** An up-to-date copy of a file that is only read. Empty where there is no file, and undefined where it cannot be read. */
export function copyInMemory(file: string, migrations: readonly string[]): Database | undefined {
  const copy = new Database(':memory:');
  try {
    if (statSync(file, { throwIfNoEntry: false })) {
      copy.prepare('ATTACH ? AS original').run(file);
      // One transaction, so that the copy is consistent even if the file is being written.
      copy.exec('BEGIN');
      const version = copy.prepare<[], number>('PRAGMA original.user_version').pluck().get() ?? 0;
      if (version > migrations.length) throw new Error('it was written by a newer Mulligan');
      copy.exec([...migrations.slice(0, version), `PRAGMA main.user_version = ${version}`].join(';'));
      const tables = copy.prepare<[], string>(
        "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name != 'sqlite_sequence'",
      );
      for (const table of tables.pluck().all()) copy.exec(`INSERT INTO main.${table} SELECT * FROM original.${table}`);
      copy.exec('COMMIT; DETACH original');
    }
    migrate(copy, migrations);
    return copy;
  } catch {
    copy.close();
    return undefined;
  }
}

function versionOf(database: Database, migrations: readonly string[]): number {
  const version = database.prepare<[], number>('PRAGMA user_version').pluck().get() ?? 0;
  if (version <= migrations.length) return version;
  throw new Problem(`${database.name} was written by a newer Mulligan.`, 'Upgrade Mulligan to go on using it.');
}

function migrate(database: Database, migrations: readonly string[]): void {
  if (versionOf(database, migrations) === migrations.length) return;
  database.transaction(() => {
    // The version is read again under the write lock, as another process may be migrating too.
    for (const migration of migrations.slice(versionOf(database, migrations))) database.exec(migration);
    database.exec(`PRAGMA user_version = ${migrations.length}`);
  });
}

export const TEAM_FILE = 'team.sqlite';

function damaged(file: string): Problem {
  if (file.endsWith(TEAM_FILE))
    return new Problem(
      `My record of threads and buttons is damaged: ${file}`,
      'No repository is affected. Move that file aside and I will start a new one; older buttons then stop working.',
    );
  return new Problem(
    `My journal is damaged: ${file}`,
    'Your repository is whole. Move that file aside and I will start a new one; what earlier operations replaced stays listed by `git for-each-ref refs/mulligan`',
  );
}

/** Plain words for a failure of SQLite or of the disk; null for any other error. */
export function storageProblem(error: unknown, file: string): Problem | null {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code))
    return new Problem('The disk is full.', 'Free some space, then ask again.');
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(file);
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
