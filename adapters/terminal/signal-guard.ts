import { EXIT_STATUS } from './output.js';
import { eraseLine } from './progress.js';

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP'] as const;

/** Holds signals back while the bot works on one message. */
export class SignalGuard {
  interrupted = false;
  private ending: NodeJS.Signals | undefined;
  private holdsKeyboard = false;

  constructor(private readonly mayApply: boolean) {
    process.on('SIGINT', this.onInterrupt);
    if (!mayApply) return;
    for (const signal of ENDING_SIGNALS) process.on(signal, this.onEnding);
    // Ctrl-C signals git's processes as well as ours. In raw mode it is only a key.
    this.holdsKeyboard = Boolean(process.stdin.isTTY);
    if (this.holdsKeyboard) process.stdin.setRawMode(true);
  }

  /** For network work: git may need to ask for a password, and a stalled push must be stoppable. */
  releaseKeyboard(): void {
    // After a hang-up there is no terminal left to restore.
    if (this.holdsKeyboard) process.stdin.once('error', () => {}).setRawMode(false);
    this.holdsKeyboard = false;
  }

  release(): void {
    this.releaseKeyboard();
    process.off('SIGINT', this.onInterrupt);
    for (const signal of ENDING_SIGNALS) process.off(signal, this.onEnding);
    if (this.ending) process.kill(process.pid, this.ending);
  }

  private readonly onInterrupt = (): void => {
    eraseLine();
    if (this.mayApply) process.stderr.write('Finishing first, so that nothing is left half done.\n');
    else if (this.interrupted) process.exit(EXIT_STATUS.interrupted);
    else process.stderr.write('Stopping. Press Ctrl-C again to leave at once.\n');
    this.interrupted = true;
  };

  private readonly onEnding = (signal: NodeJS.Signals): void => {
    this.ending = signal;
  };
}
