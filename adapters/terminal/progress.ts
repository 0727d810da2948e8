import type { Progress } from '../../src/bot/messages.js';
import { printable } from '../../src/text/printable.js';

const REWRITES = process.stderr.isTTY && process.env.TERM !== 'dumb';

export function eraseLine(): void {
  if (REWRITES) process.stderr.write('\r\u001b[2K');
}

/** One line that rewrites itself on a terminal; elsewhere, a line for each task. */
export class ProgressLine {
  private task: string | undefined;

  show({ task, stage, percent }: Progress): void {
    if (REWRITES) {
      eraseLine();
      const words = [`${task}…`, stage, percent === undefined ? '' : `${percent}%`].filter(Boolean).join(' ');
      // The cursor goes back to the margin, where git may ask for a password.
      process.stderr.write(`${printable(words).slice(0, (process.stderr.columns || 80) - 1)}\r`);
    } else if (task !== this.task) process.stderr.write(`${printable(task)}…\n`);
    this.task = task;
  }

  clear(): void {
    if (this.task !== undefined) eraseLine();
  }
}
