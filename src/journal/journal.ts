import path from 'node:path';
import { Conversations } from './conversations.js';
import { copyInMemory, type Database, emptyInMemory, openDatabase, reopenIfMoved } from './database.js';
import { Events } from './events.js';
import { withLock } from './lock.js';
import { JOURNAL_MIGRATIONS } from './migrations.js';
import { Operations } from './operations.js';
import { Plans } from './plans.js';
import type { Readers } from './privacy.js';
import { RemoteMoves } from './remote-moves.js';

/** For a journal that cannot be written: writes go to a copy in memory, but conversations to a file of the user's own. */
interface Copy {
  conversationsIn: string;
}

export const journalFileIn = (folder: string): string => path.join(folder, 'journal.sqlite');

/** Everything Mulligan remembers about one repository. */
export class Journal {
  readonly file: string;
  readonly plans: Plans;
  readonly operations: Operations;
  readonly conversations: Conversations;
  readonly events: Events;
  readonly remoteMoves: RemoteMoves;
  /** The journal is read-only and its file could not be read either, so the copy in memory began empty. */
  readonly isUnreadable: boolean = false;
  private readonly database: Database;
  private readonly conversationsDatabase: Database;
  private readonly readers: Readers = 'owner';
  private locksWanted = 0;

  constructor(
    private readonly folder: string,
    access: Readers | Copy = 'owner',
  ) {
    this.file = journalFileIn(folder);
    if (typeof access === 'string') {
      this.readers = access;
      this.database = openDatabase(this.file, JOURNAL_MIGRATIONS, access);
      this.conversationsDatabase = this.database;
    } else {
      const copy = copyInMemory(this.file, JOURNAL_MIGRATIONS);
      this.isUnreadable = !copy;
      this.database = copy ?? emptyInMemory(JOURNAL_MIGRATIONS);
      this.conversationsDatabase = fileOrMemory(access.conversationsIn);
    }
    this.plans = new Plans(this.database);
    this.operations = new Operations(this.database);
    this.conversations = new Conversations(this.conversationsDatabase);
    this.events = new Events(this.database);
    this.remoteMoves = new RemoteMoves(this.database);
  }

  /** Follows a journal that was moved aside or replaced, but never in the middle of an operation. True if it did. */
  reopenIfMoved(): boolean {
    return this.locksWanted === 0 && reopenIfMoved(this.database, JOURNAL_MIGRATIONS, this.readers);
  }

  /** Runs the writes as one transaction. */
  together(writes: () => void): void {
    this.database.transaction(writes);
  }

  oldestRecord(): number | null {
    const oldest = ['events', 'remoteMoves'].map((table) => `SELECT min(at) AS at FROM ${table}`).join(' UNION ALL ');
    return this.database.prepare<[], number | null>(`SELECT min(at) FROM (${oldest})`).pluck().get() ?? null;
  }

  /** Erases and overwrites older records, except operations, whose pins must be deleted first. */
  eraseBefore(time: number): void {
    const unapplied = 'id NOT IN (SELECT planId FROM operations)';
    const statements = [
      ...['events', 'remoteMoves'].map((table) => `DELETE FROM ${table} WHERE at < :time`),
      `DELETE FROM plans WHERE at < :time AND ${unapplied}`,
      'DELETE FROM approvals WHERE at < :time AND planId NOT IN (SELECT id FROM plans)',
      'UPDATE sighting SET firstAt = max(firstAt, :time)',
    ];
    this.database.exec('PRAGMA secure_delete = ON');
    this.together(() => {
      this.conversations.eraseBefore(time);
      for (const statement of statements) this.database.prepare(statement).run({ time });
    });
  }

  /** Keeps every other process from changing the repository meanwhile. Not re-entrant. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    this.locksWanted += 1;
    return withLock(path.join(this.folder, 'lock'), this.readers, work).finally(() => {
      this.locksWanted -= 1;
    });
  }

  close(): void {
    this.database.close();
    this.conversationsDatabase.close();
  }
}

/** With nowhere to write at all, a conversation lasts as long as the process. */
function fileOrMemory(file: string): Database {
  let database: Database | undefined;
  try {
    database = openDatabase(file, JOURNAL_MIGRATIONS);
    // A trial write, because an up-to-date file opens even where it is read-only.
    return database.exec(`PRAGMA user_version = ${JOURNAL_MIGRATIONS.length}`);
  } catch {
    database?.close();
    return emptyInMemory(JOURNAL_MIGRATIONS);
  }
}
