import path from 'node:path';
import picocolors from 'picocolors';
import type { Input, Reply, Surroundings } from '../../src/bot/messages.js';
import { stateDirectory } from '../../src/bot/open.js';
import { printable } from '../../src/text/printable.js';
import { inputFor } from '../terminal/inputs.js';
import { outputClosed, wantsColour } from '../terminal/output.js';
import { awaitsAnswer, type Session } from '../terminal/session.js';
import { complete } from './completion.js';
import { SavedHistory } from './history.js';
import { Keyboard, type KeyboardInput } from './keyboard.js';

const NOWHERE: Surroundings = { position: null, inProgress: null, branches: [], tags: [], files: [] };

export const saysExit = (line: string): boolean => /^\s*(exit|quit)\s*$/i.test(line);

/** A conversation with someone at a terminal. */
export class Dialogue {
  private readonly keyboard: Keyboard;
  private readonly history = new SavedHistory(path.join(stateDirectory(), 'history'));
  private lastReply: Reply | undefined;

  constructor(private readonly session: Session) {
    this.keyboard = new Keyboard(session.options.json ?? false);
  }

  async show(reply: Reply): Promise<void> {
    // Input typed before a preview or question appeared must not count as its answer.
    if (awaitsAnswer(reply) && (await this.keyboard.discardTypedAhead())) {
      this.keyboard.screen.write('\n(I ignored what was typed ahead: read this first.)\n');
    }
    this.session.show(reply, 'prompt');
    this.lastReply = reply;
  }

  /** Prompts and replies while `goesOn`, or until the user leaves. Returns the last reply. */
  async converse(goesOn: () => boolean): Promise<Reply | undefined> {
    let previous: KeyboardInput | undefined;
    while (goesOn() && !outputClosed()) {
      const typed = await this.read(previous === undefined);
      const { waiting } = this.session;
      if (typed === 'end' || (typed === 'interrupt' && previous === 'interrupt')) break;
      previous = undefined;
      if (typed === 'interrupt' && waiting) {
        await this.send(waiting.plan ? { type: 'cancel', planId: waiting.plan.id } : { type: 'text', text: 'no' });
      } else if (typed === 'interrupt') {
        this.keyboard.screen.write('Press Ctrl-C again to leave.\n');
        previous = typed;
      } else if (saysExit(typed.line)) break;
      else if (typed.line.trim() === '') previous = typed;
      else {
        // Answers stay out of the history: a "yes" recalled by accident could approve a plan.
        if (!/^\s*(y|yes|n|no|\d+)\s*$/i.test(typed.line)) this.history.add(typed.line);
        await this.send(inputFor(typed.line));
      }
    }
    return this.lastReply;
  }

  private async send(input: Input): Promise<void> {
    await this.show(await this.session.ask(input));
  }

  private async read(spaced: boolean): Promise<KeyboardInput> {
    // A repository that cannot be read still gets a prompt; the next request says what is wrong.
    const surroundings = await this.session.surroundings().catch(() => NOWHERE);
    const { position, inProgress } = surroundings;
    const { screen } = this.keyboard;
    const colours = picocolors.createColors(wantsColour(screen));
    const operation = inProgress ? colours.yellow(` (${printable(inProgress).replace('_', '-')})`) : '';
    if (spaced) screen.write('\n');
    return this.keyboard.read({
      prompt: `${colours.cyan(printable(position ?? 'mulligan'))}${operation}> `,
      history: this.history.lines,
      completer: (line) => complete(line, surroundings),
    });
  }
}
