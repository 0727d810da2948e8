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
  /** Set if a hosted clone had to be made again and lacks the objects needed to undo this operation. */
  lostAt: number | null;
}

export type NewOperation = Omit<OperationRow, 'number' | 'status' | 'at' | 'lostAt'> & { plan: string };

const COLUMNS = 'number, planId, status, at, worktree, conversation, requester, intent, summary, links, lostAt';
/** How long to watch for a broken push to arrive: a remote may go on working after our connection has gone. */
const LATE_PUSH_MS = 60 * 60_000;
const POLLING_MS = 2 * 60_000;

export class Operations {
  constructor(private readonly database: Database) {}

  begin(operation: NewOperation): number {
    const insert = this.database.prepare(
      `INSERT INTO operations (planId, status, at, worktree, conversation, requester, intent, summary, links, plan)
       VALUES (:planId, 'applying', :at, :worktree, :conversation, :requester, :intent, :summary, :links, :plan)`,
    );
    return Number(insert.run({ ...operation, at: Date.now() }).lastInsertRowid);
  }

  /** Marks the point after pinning and any push, and before the first write to the local repository. */
  beginWriting(number: number): void {
    this.database.prepare('UPDATE operations SET writing = 1 WHERE number = ?').run(number);
  }

  hasBegunWriting(number: number): boolean {
    return this.database.prepare('SELECT writing FROM operations WHERE number = ?').pluck().get(number) === 1;
  }

  /** `pullRequests` is JSON: what became of those that it was to open or close. */
  finish(number: number, pullRequests: string): void {
    this.database.transaction(() => {
      this.database
        .prepare("UPDATE operations SET status = 'done', pullRequests = ? WHERE number = ?")
        .run(pullRequests, number);
      this.database
        .prepare("UPDATE plans SET status = 'applied' WHERE id = (SELECT planId FROM operations WHERE number = ?)")
        .run(number);
    });
  }

  /** `reported`: the approval's own reply will say so. `mayArrive`: its push broke off, and was not refused. */
  fail(number: number, { reported = true, mayArrive = false } = {}): void {
    this.database
      .prepare("UPDATE operations SET status = 'failed', reported = ?, mayArriveUntil = ? WHERE number = ?")
      .run(Number(reported), mayArrive ? Date.now() + LATE_PUSH_MS : null, number);
  }

  /** Failed operations whose push may yet turn up on the remote, newest first. */
  inDoubt(): OperationRow[] {
    return this.database
      .prepare<[number], OperationRow>(
        `SELECT ${COLUMNS} FROM operations WHERE mayArriveUntil > ? ORDER BY number DESC`,
      )
      .all(Date.now());
  }

  /** Whether to keep polling the remote: an operation is still `applying`, or a push broke off only just now. */
  awaitRemote(worktree: string): boolean {
    const isFresh = this.database
      .prepare('SELECT 1 FROM operations WHERE mayArriveUntil > ?')
      .get(Date.now() + LATE_PUSH_MS - POLLING_MS);
    return isFresh !== undefined || this.withStatus('applying', worktree).length > 0;
  }

  /** Reopens a failed operation whose push has arrived after all, so that it gets finished. */
  resume(number: number): void {
    this.database
      .prepare(
        "UPDATE operations SET status = 'applying', writing = 1, reported = 0, mayArriveUntil = NULL WHERE number = ?",
      )
      .run(number);
  }

  /** Done or failed operations whose conversation has not been told. Oldest first. */
  unreported(): OperationRow[] {
    return this.database
      .prepare<[], OperationRow>(
        `SELECT ${COLUMNS} FROM operations WHERE NOT reported AND status != 'applying' ORDER BY number`,
      )
      .all();
  }

  markReported(number: number): void {
    this.database.prepare('UPDATE operations SET reported = 1 WHERE number = ?').run(number);
  }

  markLost(number: number, isLost: boolean): void {
    this.database.prepare('UPDATE operations SET lostAt = ? WHERE number = ?').run(isLost ? Date.now() : null, number);
  }

  pullRequestsOf(number: number): string {
    return (
      this.database
        .prepare<[number], string>('SELECT pullRequests FROM operations WHERE number = ?')
        .pluck()
        .get(number) ?? '[]'
    );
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

  /** The operations begun before `time`, in every worktree: done or failed, not `applying`. */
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
