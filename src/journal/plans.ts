import type { Database } from './database.js';

export interface PlanRow {
  id: string;
  status: 'pending' | 'applied' | 'cancelled';
  conversation: string;
  worktree: string;
  expiresAt: number;
  /** JSON: who asked for what, and what the preview said. */
  proposal: string;
  /** JSON: the two states. */
  plan: string;
}

export class Plans {
  constructor(private readonly database: Database) {}

  add(row: PlanRow): void {
    this.database
      .prepare('INSERT INTO plans VALUES (:id, :status, :conversation, :worktree, :expiresAt, :proposal, :plan, :at)')
      .run({ ...row, at: Date.now() });
  }

  get(id: string): PlanRow | undefined {
    return this.database.prepare<[string], PlanRow>('SELECT * FROM plans WHERE id = ?').get(id);
  }

  cancel(id: string): void {
    this.database.prepare("UPDATE plans SET status = 'cancelled' WHERE id = ? AND status = 'pending'").run(id);
  }

  approve(id: string, person: string): void {
    this.database.prepare('INSERT OR IGNORE INTO approvals VALUES (?, ?, ?)').run(id, person, Date.now());
  }

  approvers(id: string): string[] {
    return this.database
      .prepare<[string], string>('SELECT person FROM approvals WHERE planId = ? ORDER BY rowid')
      .pluck()
      .all(id);
  }
}
