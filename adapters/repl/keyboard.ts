import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { maskSecrets } from '../../src/text/secrets.js';
import { HISTORY_SIZE } from './history.js';

export type KeyboardInput = { line: string } | 'interrupt' | 'end';

export interface Editing {
  prompt: string;
  history: readonly string[];
  completer: (line: string) => [string[], string];
}

/** Long enough for the rest of a paste to arrive. */
const QUIET_MS = 50;

/** Reads lines from the terminal, and releases it between prompts so that git can ask for a password. */
export class Keyboard {
  readonly screen: NodeJS.WriteStream;
  private pasted: string[] = [];

  constructor(json: boolean) {
    this.screen = process.stdout.isTTY && !json ? process.stdout : process.stderr;
  }

  read({ prompt, history, completer }: Editing): Promise<KeyboardInput> {
    const next = this.pasted.shift();
    if (next !== undefined) {
      this.screen.write(`${prompt}${maskSecrets(next)}\n`);
      return Promise.resolve({ line: next });
    }
    if (process.stdin.readableEnded) return Promise.resolve('end');
    const editor = createInterface({
      input: process.stdin,
      output: this.screen,
      history: [...history],
      historySize: HISTORY_SIZE,
      prompt,
      completer,
    });
    return new Promise((resolve) => {
      let result: KeyboardInput = 'end';
      editor.on('line', (line) => {
        if (result === 'end') result = { line };
        else this.pasted.push(line);
        // Close in a microtask, so that the other lines of a paste arrive first.
        queueMicrotask(() => editor.close());
      });
      editor.on('SIGINT', () => {
        if (editor.line === '') {
          if (result === 'end') result = 'interrupt';
          editor.close();
        } else for (const name of ['e', 'u']) editor.write(null, { ctrl: true, name });
      });
      // Readline pauses itself on Ctrl-Z.
      editor.on('SIGCONT', () => editor.prompt(true));
      editor.on('close', () => {
        if (typeof result === 'string') this.screen.write('\n');
        resolve(result);
      });
      editor.prompt();
    });
  }

  /** Drops all that was typed or pasted ahead, and says whether there was any. */
  async discardTypedAhead(): Promise<boolean> {
    let dropped = this.pasted.splice(0).join('');
    const drop = (chunk: Buffer): void => {
      dropped += chunk;
    };
    process.stdin.setRawMode(true).on('data', drop).resume();
    for (let seen = -1; seen < dropped.length; ) {
      seen = dropped.length;
      await sleep(QUIET_MS);
      // On a busy machine the timer can fire before waiting input has been polled.
      await new Promise(setImmediate);
    }
    process.stdin.off('data', drop).pause().setRawMode(false);
    return dropped.trim() !== '';
  }
}
