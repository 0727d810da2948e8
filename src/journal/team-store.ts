import path from 'node:path';
import { type Database, openDatabase } from './database.js';
import { Events } from './events.js';

/** Add to the end only, as with the journal's. */
const MIGRATIONS = [
  `
  CREATE TABLE seen (id TEXT PRIMARY KEY, at INTEGER NOT NULL);
  CREATE INDEX seenByTime ON seen (at);
  CREATE TABLE threads (key TEXT PRIMARY KEY, at INTEGER NOT NULL, repository TEXT, waitingText TEXT);
  CREATE TABLE handles (
    id TEXT PRIMARY KEY,
    at INTEGER NOT NULL,
    repository TEXT NOT NULL,
    thread TEXT NOT NULL,
    message TEXT,
    text TEXT
  );
  CREATE TABLE events (at INTEGER NOT NULL, conversation TEXT NOT NULL, person TEXT NOT NULL, kind TEXT NOT NULL, detail TEXT NOT NULL);
  `,
];

// Slack's last retry comes after five minutes.
const SEEN_FOR_MS = 86_400_000;

export interface ThreadRow {
  repository: string | null;
  /** A request that is waiting to hear which repository it is about. */
  waitingText: string | null;
}

/** What the id on a button stands for: a plan, a choice, or a repository to run `text` in. */
export interface HandleRow {
  id: string;
  repository: string;
  thread: string;
  message: string | null;
  text: string | null;
}

/** What a server remembers beyond any one repository, so that threads and buttons outlive a restart. */
export class TeamStore {
  /** Refusals that reached no repository, and so no journal. */
  readonly events: Events;
  private readonly database: Database;

  constructor(stateDirectory: string) {
    this.database = openDatabase(path.join(stateDirectory, 'team.sqlite'), MIGRATIONS);
    // Every event writes here before it is answered. A power cut may cost the last few, but never a repository's work.
    this.database.pragma('journal_mode = WAL');
    this.database.pragma('synchronous = NORMAL');
    this.events = new Events(this.database);
  }

  /** True the first time only. */
  claimEvent(id: string): boolean {
    this.database.prepare('DELETE FROM seen WHERE at < ?').run(Date.now() - SEEN_FOR_MS);
    return this.database.prepare('INSERT OR IGNORE INTO seen VALUES (?, ?)').run(id, Date.now()).changes > 0;
  }

  thread(key: string): ThreadRow | undefined {
    return this.database
      .prepare<[string], ThreadRow>('SELECT repository, waitingText FROM threads WHERE key = ?')
      .get(key);
  }

  setThread(key: string, row: ThreadRow): void {
    this.database
      .prepare('INSERT OR REPLACE INTO threads VALUES (:key, :at, :repository, :waitingText)')
      .run({ ...row, key, at: Date.now() });
  }

  handle(id: string): HandleRow | undefined {
    return this.database
      .prepare<[string], HandleRow>('SELECT id, repository, thread, message, text FROM handles WHERE id = ?')
      .get(id);
  }

  setHandle(row: HandleRow): void {
    this.database
      .prepare('INSERT OR REPLACE INTO handles VALUES (:id, :at, :repository, :thread, :message, :text)')
      .run({ ...row, at: Date.now() });
  }

  close(): void {
    this.database.close();
  }
}
