import type { Database } from './database.js';

export interface OutboxRow {
  id: number;
  thread: string;
  /** Names the operation whose outcome it tells, so that each is queued once. */
  receipt: string | null;
  /** JSON: what to show, and where. */
  letter: string;
}

/** Messages that the chat has yet to take. A held one is sent only if the server dies before withdrawing it. */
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

  /** Whether an outcome is queued already, or may be about to be: the thread has an event in hand. */
  covers(thread: string, receipt: string): boolean {
    return (
      this.database.prepare('SELECT 1 FROM outbox WHERE thread = ? AND (held OR receipt = ?)').get(thread, receipt) !==
      undefined
    );
  }
}
