import path from 'node:path';
import { Conversations } from './conversations.js';
import { type Database, openDatabase } from './database.js';
import { Events } from './events.js';
import { withLock } from './lock.js';
import { JOURNAL_MIGRATIONS } from './migrations.js';
import { Operations } from './operations.js';
import { Plans } from './plans.js';

/** Everything Mulligan remembers about one repository. */
export class Journal {
  readonly file: string;
  readonly plans: Plans;
  readonly operations: Operations;
  readonly conversations: Conversations;
  readonly events: Events;
  private readonly database: Database;

  constructor(private readonly folder: string) {
    this.file = path.join(folder, 'journal.sqlite');
    this.database = openDatabase(this.file, JOURNAL_MIGRATIONS);
    this.plans = new Plans(this.database);
    this.operations = new Operations(this.database);
    this.conversations = new Conversations(this.database);
    this.events = new Events(this.database);
  }

  /** Several writes for the price of one sync to disk. */
  together(writes: () => void): void {
    this.database.transaction(writes).immediate();
  }

  /** Keeps every other process from changing the repository meanwhile. Not re-entrant. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return withLock(path.join(this.folder, 'lock'), work);
  }

  close(): void {
    this.database.close();
  }
}
