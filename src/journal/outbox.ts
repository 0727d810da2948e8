import type { Database } from './database.js';

export interface OutboxRow {
  id: number;
  thread: string;
  /** Names the operation whose outcome it tells, so that each is queued once. */
  receipt: string | null;
  /** JSON: an `Outgoing` message. */
  letter: string;
}

/** Messages not yet delivered to the chat. A held one is sent only if the server dies before removing it. */
export class Outbox {
  constructor(private readonly database: Database) {}

  add(row: Omit<OutboxRow, 'id'>, { held = false } = {}): number {
    const insert = this.database.prepare(
      'INSERT INTO outbox (at, thread, receipt, letter, held) VALUES (:at, :thread, :receipt, :letter, :held)',
    );
    return Number(insert.run({ ...row, at: Date.now(), held: Number(held) }).lastInsertRowid);
  }

  remove(id: number): void {
    this.database.prepare('DELETE FROM outbox WHERE id = ?').run(id);
  }

  releaseHeld(): void {
    this.database.prepare('UPDATE outbox SET held = 0 WHERE held').run();
  }

  /** The oldest that is due in this thread. */
  next(thread: string): OutboxRow | undefined {
    return this.database
      .prepare<[string], OutboxRow>(
        'SELECT id, thread, receipt, letter FROM outbox WHERE thread = ? AND NOT held ORDER BY id LIMIT 1',
      )
      .get(thread);
  }

  threadsWaiting(): string[] {
    return this.database.prepare<[], string>('SELECT DISTINCT thread FROM outbox WHERE NOT held').pluck().all();
  }

  /** Whether this outcome is queued, or may soon be because a request is still running in the thread. */
  covers(thread: string, receipt: string): boolean {
    return (
      this.database.prepare('SELECT 1 FROM outbox WHERE thread = ? AND (held OR receipt = ?)').get(thread, receipt) !==
      undefined
    );
  }
}
