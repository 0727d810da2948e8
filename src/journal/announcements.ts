import type { Database } from './database.js';

/** Which channels have been told of which alarm, so that a restarted server does not tell them twice. */
export class Announcements {
  constructor(private readonly database: Database) {}

  channelsTold(repository: string, alarm: number): string[] {
    return this.database
      .prepare<[string, number], string>('SELECT channel FROM announced WHERE repository = ? AND alarm = ?')
      .pluck()
      .all(repository, alarm);
  }

  add(repository: string, alarm: number, channel: string): void {
    this.database.prepare('INSERT INTO announced VALUES (?, ?, ?, ?)').run(repository, alarm, channel, Date.now());
  }

  /** Forgets an acknowledged alarm, because a new journal may use its id again. */
  clear(repository: string, alarm: number): void {
    this.database.prepare('DELETE FROM announced WHERE repository = ? AND alarm = ?').run(repository, alarm);
  }

  /** Whether alarms may be waiting from a time when announcing was off. */
  isMuted(repository: string): boolean {
    return this.database.prepare('SELECT 1 FROM muted WHERE repository = ?').get(repository) !== undefined;
  }

  mute(repository: string): void {
    this.database.prepare('INSERT OR IGNORE INTO muted VALUES (?)').run(repository);
  }

  unmute(repository: string): void {
    this.database.prepare('DELETE FROM muted WHERE repository = ?').run(repository);
  }
}
