import type { Database } from './database.js';

export interface EventRow {
  at: number;
  conversation: string;
  person: string;
  /** The type of a person's input, or the kind of the reply they got. */
  kind: string;
  detail: string;
}

export class Events {
  constructor(private readonly database: Database) {}

  add(event: EventRow): void {
    this.database.prepare('INSERT INTO events VALUES (:at, :conversation, :person, :kind, :detail)').run(event);
  }

  /** Oldest first. */
  between(since: number, until: number): EventRow[] {
    return this.database
      .prepare<[number, number], EventRow>('SELECT * FROM events WHERE at BETWEEN ? AND ? ORDER BY rowid')
      .all(since, until);
  }
}
