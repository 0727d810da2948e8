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

  /** Newest first. */
  ofKind(kind: string, since: number): EventRow[] {
    return this.database
      .prepare<[string, number], EventRow>('SELECT * FROM events WHERE kind = ? AND at >= ? ORDER BY rowid DESC')
      .all(kind, since);
  }
}
