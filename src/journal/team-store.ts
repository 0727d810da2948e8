import path from 'node:path';
import { Announcements } from './announcements.js';
import { type Database, openDatabase, reopenIfMoved, TEAM_FILE } from './database.js';
import { Events } from './events.js';
import { Outbox } from './outbox.js';

/** Add to the end only: files written by every release must open. */
export const TEAM_MIGRATIONS = [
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
  `
  CREATE INDEX threadsByTime ON threads (at);
  CREATE INDEX handlesByTime ON handles (at);
  CREATE INDEX eventsByTime ON events (at);
  CREATE TABLE announced (repository TEXT NOT NULL, alarm INTEGER NOT NULL, channel TEXT NOT NULL, at INTEGER NOT NULL);
  CREATE TABLE muted (repository TEXT PRIMARY KEY);
  `,
  `
  CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at INTEGER NOT NULL,
    thread TEXT NOT NULL,
    receipt TEXT,
    letter TEXT NOT NULL,
    held INTEGER NOT NULL
  );
  CREATE INDEX outboxByThread ON outbox (thread);
  `,
];

// Slack's last retry comes after five minutes.
const SEEN_FOR_DAYS = 1;
// An answer that is later than this helps nobody. The outcome of an operation is queued again from its journal.
const UNDELIVERED_FOR_DAYS = 1;
const DAY_MS = 86_400_000;

export interface ThreadRow {
  repository: string | null;
  /** A request that is waiting to hear which repository it is about. */
  waitingText: string | null;
}

/** What the id on a button stands for: a plan, a choice, or a repository to run `text` in. */
export interface HandleRow {
  id: string;
  repository: string;
  /** Empty for an announcement, which is in no thread. */
  thread: string;
  message: string | null;
  text: string | null;
}

/** What a server remembers beyond any one repository, so that threads and buttons outlive a restart. */
export class TeamStore {
  /** Refusals that reached no repository, and so no journal. */
  readonly events: Events;
  readonly announcements: Announcements;
  readonly outbox: Outbox;
  readonly file: string;
  private readonly database: Database;

  constructor(
    stateDirectory: string,
    private readonly keepDays: number,
  ) {
    this.file = path.join(stateDirectory, TEAM_FILE);
    this.database = openDatabase(this.file, TEAM_MIGRATIONS);
    this.tune();
    this.events = new Events(this.database);
    this.announcements = new Announcements(this.database);
    this.outbox = new Outbox(this.database);
  }

  reopenIfMoved(): void {
    if (reopenIfMoved(this.database, TEAM_MIGRATIONS)) this.tune();
  }

  /** Every event writes here before it is answered, so favour speed. A power cut loses only the last few writes. */
  private tune(): void {
    this.database.exec('PRAGMA journal_mode = WAL').exec('PRAGMA synchronous = NORMAL');
  }

  together(writes: () => void): void {
    this.database.transaction(writes);
  }

  expire(): void {
    const drop = (table: string, days: number): void =>
      void this.database.prepare(`DELETE FROM ${table} WHERE at < ?`).run(Date.now() - days * DAY_MS);
    drop('seen', SEEN_FOR_DAYS);
    drop('outbox', UNDELIVERED_FOR_DAYS);
    for (const table of ['threads', 'handles', 'events', 'announced']) drop(table, this.keepDays);
  }

  /** Records an event's id. False if it was seen before, since platforms redeliver events. */
  claimEvent(id: string): boolean {
    this.expire();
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

  /** Notes which message shows a plan's preview. */
  setMessage(id: string, message: string): void {
    this.database.prepare('UPDATE handles SET message = ? WHERE id = ?').run(message, id);
  }

  close(): void {
    this.database.close();
  }
}
