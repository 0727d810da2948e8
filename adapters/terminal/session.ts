import type { Bot } from '../../src/bot/bot.js';
import type { Input, Progress, Reply, Surroundings } from '../../src/bot/messages.js';
import { openCheckout, openRemote } from '../../src/bot/open.js';
import { TypedSecrets } from '../../src/bot/typed-secrets.js';
import { isApproval } from '../../src/language/approval.js';
import { type Block, shell, text } from '../../src/reply/blocks.js';
import { commandFor, type Options } from './options.js';
import { printReply } from './output.js';
import { ProgressLine } from './progress.js';
import { SignalGuard } from './signal-guard.js';

const CONVERSATION = 'terminal';

function openBot({ directory = '.', remote, as }: Options): Promise<Bot> {
  return remote === undefined ? openCheckout(directory) : openRemote({ url: remote, email: as });
}

const approves = (input: Input): boolean =>
  input.type === 'approve' || (input.type === 'text' && isApproval(input.text));

export const awaitsAnswer = (reply: Reply): boolean => reply.kind === 'plan' || reply.kind === 'question';

/** The terminal's conversation with the bot. */
export class Session {
  /** The plan or question on screen that has had no answer yet. */
  waiting: Reply | undefined;
  /** Ctrl-C was pressed during the last request. */
  interrupted = false;

  private constructor(
    private bot: Bot,
    readonly options: Options,
  ) {}

  /** Opens the repository for as long as `work` runs. */
  static async run<T>(options: Options, work: (session: Session) => Promise<T>): Promise<T> {
    const session = new Session(await openBot(options), options);
    try {
      return await work(session);
    } finally {
      await session.bot.close();
    }
  }

  surroundings(): Promise<Surroundings> {
    return this.bot.surroundings(CONVERSATION);
  }

  /** The reply to `input`, or with --yes to the approval of its plan. */
  async ask(input: Input): Promise<Reply> {
    const isYes = approves(input);
    let reply = await this.send(input, isYes);
    if (this.interrupted && !isYes) {
      if (reply.kind === 'plan' && reply.plan) await this.send({ type: 'cancel', planId: reply.plan.id }, false);
      this.interrupted = true;
      if (reply.kind !== 'done')
        reply = { kind: 'error', intent: reply.intent, blocks: [text('Stopped.')], choices: [] };
    }
    // A plan in reply to an approval replaces a stale one, and is not what was approved.
    if (this.options.yes && !isYes && reply.kind === 'plan' && reply.plan) {
      if (!this.options.json) {
        printReply({ ...reply, choices: [] }, {});
        process.stdout.write('\n');
      }
      reply = await this.send({ type: 'approve', planId: reply.plan.id }, true);
      // The preview, which said to rotate a typed secret, was not printed.
      if (this.options.json) reply = { ...reply, blocks: [...reply.blocks, ...new TypedSecrets(input).warnings] };
    }
    if (!reply.keepsWaiting) this.waiting = awaitsAnswer(reply) ? reply : undefined;
    return reply;
  }

  /** Prints a reply, and how to answer it: at a prompt, or with another command. */
  show(reply: Reply, answeredBy: 'prompt' | 'command'): void {
    const footer = answeredBy === 'prompt' ? promptFooter(reply) : commandFooter(reply, commandFor(this.options));
    printReply(reply, { json: this.options.json, footer });
  }

  private async send(input: Input, mayApply: boolean): Promise<Reply> {
    const guard = new SignalGuard(mayApply);
    const line = new ProgressLine();
    const onProgress = (progress: Progress): void => {
      guard.releaseKeyboard();
      line.show(progress);
    };
    try {
      const reply = await this.bot.handle({ conversation: CONVERSATION, input, onProgress });
      this.interrupted = guard.interrupted;
      if (guard.interrupted) {
        // The signal also ended the bot's long-lived git processes.
        await this.bot.close();
        this.bot = await openBot(this.options);
      }
      return reply;
    } finally {
      line.clear();
      guard.release();
    }
  }
}

function promptFooter({ kind, choices }: Reply): Block[] {
  if (kind === 'plan') return [text('Go ahead? Type yes or no, or say what to change.')];
  return kind !== 'answer' && choices.length > 0 ? [text('Type a number, or say it another way.')] : [];
}

function commandFooter({ kind, plan, choices }: Reply, command: string): Block[] {
  if (kind === 'plan' && plan)
    return [shell('Nothing has changed yet. To go ahead', [`${command} approve ${plan.id}`])];
  return kind !== 'answer' && choices.length > 0 ? [shell('To choose, give its number', [`${command} 1`])] : [];
}
