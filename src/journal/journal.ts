import path from 'node:path';
import { Conversations } from './conversations.js';
import { type Database, openDatabase } from './database.js';
import { Events } from './events.js';
import { withLock } from './lock.js';
import { JOURNAL_MIGRATIONS } from './migrations.js';
import { Operations } from './operations.js';
import { Plans } from './plans.js';
import type { Readers } from './privacy.js';
import { RemoteMoves } from './remote-moves.js';

/** Everything Mulligan remembers about one repository. */
export class Journal {
  readonly file: string;
  readonly plans: Plans;
  readonly operations: Operations;
  readonly conversations: Conversations;
  readonly events: Events;
  readonly remoteMoves: RemoteMoves;
  private readonly database: Database;

  constructor(
    private readonly folder: string,
    private readonly readers: Readers = 'owner',
  ) {
    this.file = path.join(folder, 'journal.sqlite');
    this.database = openDatabase(this.file, JOURNAL_MIGRATIONS, readers);
    this.plans = new Plans(this.database);
    this.operations = new Operations(this.database);
    this.conversations = new Conversations(this.database);
    this.events = new Events(this.database);
    this.remoteMoves = new RemoteMoves(this.database);
  }

  /** Several writes for the price of one sync to disk. */
  together(writes: () => void): void {
    this.database.transaction(writes);
  }

  oldestRecord(): number | null {
    const oldest = ['events', 'remoteMoves'].map((table) => `SELECT min(at) AS at FROM ${table}`).join(' UNION ALL ');
    return this.database.prepare<[], number | null>(`SELECT min(at) FROM (${oldest})`).pluck().get() ?? null;
  }

  /** Erases, and overwrites on disk, all but operations, which have pins to let go of first. */
  eraseBefore(time: number): void {
    const unapplied = 'id NOT IN (SELECT planId FROM operations)';
    const statements = [
      ...['events', 'choices', 'conversations', 'remoteMoves'].map((table) => `DELETE FROM ${table} WHERE at < :time`),
      `DELETE FROM plans WHERE at < :time AND ${unapplied}`,
      'DELETE FROM approvals WHERE at < :time AND planId NOT IN (SELECT id FROM plans)',
      'UPDATE sighting SET firstAt = max(firstAt, :time)',
    ];
    this.database.exec('PRAGMA secure_delete = ON');
    this.together(() => {
      for (const statement of statements) this.database.prepare(statement).run({ time });
    });
  }

  /** Keeps every other process from changing the repository meanwhile. Not re-entrant. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return withLock(path.join(this.folder, 'lock'), this.readers, work);
  }

  close(): void {
    this.database.close();
  }
}
