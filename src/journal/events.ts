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

  /** The stretches of time between each message and its reply. */
  busySpells(): { from: number; to: number }[] {
    return this.database
      .prepare<[], { from: number; to: number }>(
        `SELECT asked.at AS "from", reply.at AS "to" FROM events asked JOIN events reply ON reply.rowid = asked.rowid + 1
         WHERE reply.kind IN ('plan', 'question', 'refusal', 'error', 'done')`,
      )
      .all();
  }

  /** Events of one kind, newest first. */
  ofKind(kind: string, since: number): EventRow[] {
    return this.database
      .prepare<[string, number], EventRow>('SELECT * FROM events WHERE kind = ? AND at >= ? ORDER BY rowid DESC')
      .all(kind, since);
  }
}
