import type { Progress } from '../git/transfer.js';
import type { Surface } from './chat.js';

// Quick answers get no progress message, as each costs a call against the platform's rate limit.
const QUIET_MS = 1000;

/** Runs `work`, showing that it is under way if it turns out to be slow. */
export async function withProgressMessage<T>(
  surface: Surface,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  let task = 'Working on it';
  let shown: Promise<void> | undefined;
  const timer = setTimeout(() => {
    // A failure to show progress must not stop the answer.
    shown = surface.working(`${task}…`).catch(() => {});
  }, QUIET_MS);
  try {
    return await work((progress) => {
      task = progress.task;
    });
  } finally {
    clearTimeout(timer);
    await shown;
  }
}
