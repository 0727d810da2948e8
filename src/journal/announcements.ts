import type { Database } from './database.js';

/** How far announcing had got, for a server that restarts. */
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

  /** For an alarm that is done with, whose id a new journal may use again. */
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
