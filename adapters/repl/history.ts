import { appendFileSync, chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findSecrets } from '../../src/text/secrets.js';

export const HISTORY_SIZE = 500;
const PRIVATE = 0o600;

/** A line with a secret is left out whole: recalled with a mask in it, it would ask for something else. */
const isFitToKeep = (line: string): boolean => findSecrets(line).length === 0;

/** Lines typed in earlier sessions. It is a convenience: a file that cannot be read or written is no error. */
export class SavedHistory {
  /** Newest first, as readline wants them. */
  readonly lines: string[] = [];

  constructor(private readonly file: string) {
    try {
      const saved = readFileSync(file, 'utf8').split('\n').filter(Boolean);
      const fit = saved.filter(isFitToKeep);
      const recent = fit.slice(-HISTORY_SIZE);
      this.lines = recent.toReversed();
      chmodSync(file, PRIVATE);
      if (saved.length > 2 * HISTORY_SIZE || fit.length < saved.length) writeFileSync(file, `${recent.join('\n')}\n`);
    } catch {}
  }

  add(line: string): void {
    if (line === this.lines[0] || !isFitToKeep(line)) return;
    this.lines.unshift(line);
    try {
      mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
      // Appending lets two sessions share the file.
      appendFileSync(this.file, `${line}\n`, { mode: PRIVATE });
    } catch {}
  }
}
