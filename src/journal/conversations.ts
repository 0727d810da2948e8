import type { Database } from './database.js';

/** What lets a conversation go on in another process. The values are JSON. */
export class Conversations {
  constructor(private readonly database: Database) {}

  memory(key: string): string | undefined {
    return this.database.prepare<[string], string>('SELECT memory FROM conversations WHERE key = ?').pluck().get(key);
  }

  remember(key: string, memory: string): void {
    this.database.prepare('INSERT OR REPLACE INTO conversations VALUES (?, ?, ?)').run(key, Date.now(), memory);
  }

  eraseBefore(time: number): void {
    for (const table of ['choices', 'conversations'])
      this.database.prepare(`DELETE FROM ${table} WHERE at < ?`).run(time);
  }

  choice(id: string): string | undefined {
    return this.database.prepare<[string], string>('SELECT choice FROM choices WHERE id = ?').pluck().get(id);
  }

  offer(id: string, choice: string): void {
    this.database.prepare('INSERT INTO choices VALUES (?, ?, ?)').run(id, Date.now(), choice);
  }
}
