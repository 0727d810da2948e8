import type { Database } from './database.js';

/** An approved plan. It is `applying` from before the first change until after the last. */
export interface OperationRow {
  number: number;
  planId: string;
  status: 'applying' | 'done' | 'failed';
  at: number;
  worktree: string;
  conversation: string;
  requester: string;
  intent: string;
  summary: string;
  /** JSON: the operations it undoes, redoes or continues. */
  links: string;
}

export type NewOperation = Omit<OperationRow, 'number' | 'status' | 'at'> & { plan: string };

const COLUMNS = 'number, planId, status, at, worktree, conversation, requester, intent, summary, links';

export class Operations {
  constructor(private readonly database: Database) {}

  begin(operation: NewOperation): number {
    const insert = this.database.prepare(
      `INSERT INTO operations (planId, status, at, worktree, conversation, requester, intent, summary, links, plan)
       VALUES (:planId, 'applying', :at, :worktree, :conversation, :requester, :intent, :summary, :links, :plan)`,
    );
    return Number(insert.run({ ...operation, at: Date.now() }).lastInsertRowid);
  }

  /** Its pins are made and its push, if any, has arrived. Until now it has changed nothing in this repository. */
  beginWriting(number: number): void {
    this.database.prepare('UPDATE operations SET writing = 1 WHERE number = ?').run(number);
  }

  hasBegunWriting(number: number): boolean {
    return this.database.prepare('SELECT writing FROM operations WHERE number = ?').pluck().get(number) === 1;
  }

  finish(number: number): void {
    this.database.transaction(() => {
      this.database.prepare("UPDATE operations SET status = 'done' WHERE number = ?").run(number);
      this.database
        .prepare("UPDATE plans SET status = 'applied' WHERE id = (SELECT planId FROM operations WHERE number = ?)")
        .run(number);
    });
  }

  fail(number: number): void {
    this.database.prepare("UPDATE operations SET status = 'failed' WHERE number = ?").run(number);
  }

  /** Erases operations with their plans, overwriting them on disk. */
  erase(numbers: readonly number[]): void {
    const listed = 'number IN (SELECT value FROM json_each(?))';
    this.database.exec('PRAGMA secure_delete = ON');
    this.database.transaction(() => {
      for (const [table, column] of [
        ['approvals', 'planId'],
        ['plans', 'id'],
      ]) {
        this.database
          .prepare(`DELETE FROM ${table} WHERE ${column} IN (SELECT planId FROM operations WHERE ${listed})`)
          .run(JSON.stringify(numbers));
      }
      this.database.prepare(`DELETE FROM operations WHERE ${listed}`).run(JSON.stringify(numbers));
    });
  }

  /** Oldest first. */
  withStatus(status: OperationRow['status'], worktree: string): OperationRow[] {
    return this.database
      .prepare<[string, string], OperationRow>(
        `SELECT ${COLUMNS} FROM operations WHERE status = ? AND worktree = ? ORDER BY number`,
      )
      .all(status, worktree);
  }

  /** Of every worktree, failed ones too, but none that is still being applied. */
  numbersBefore(time: number): number[] {
    return this.database
      .prepare<[number], number>("SELECT number FROM operations WHERE at < ? AND status != 'applying'")
      .pluck()
      .all(time);
  }

  ofPlan(planId: string): OperationRow | undefined {
    return this.database
      .prepare<[string], OperationRow>(`SELECT ${COLUMNS} FROM operations WHERE planId = ? AND status != 'failed'`)
      .get(planId);
  }

  /** JSON: the two states as applied. */
  planOf(number: number): string {
    return (
      this.database.prepare<[number], string>('SELECT plan FROM operations WHERE number = ?').pluck().get(number) ?? ''
    );
  }
}
