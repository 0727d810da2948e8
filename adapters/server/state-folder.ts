import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';
import { stateDirectory } from '../../src/bot/open.js';
import { Journal } from '../../src/journal/journal.js';
import { Problem } from '../../src/text/problem.js';

function makeTrialFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return mkdtempSync(path.join(folder, 'trial-'));
  } catch (failure) {
    throw new Problem(
      `I cannot write in ${folder} (${(failure as NodeJS.ErrnoException).code}).`,
      'Let this user write there, or set MULLIGAN_STATE_DIR to another folder.',
    );
  }
}

/** The state folder, once a real journal has been made in it. That also proves that SQLite loads. */
export function usableStateFolder(): string {
  const folder = path.resolve(stateDirectory());
  const trial = makeTrialFolder(folder);
  try {
    new Journal(trial).close();
  } finally {
    try {
      rmSync(trial, { recursive: true, force: true });
    } catch {
      // The SQLite addon keeps a closed file open until garbage is collected, and Windows will not delete it meanwhile.
    }
  }
  return folder;
}
