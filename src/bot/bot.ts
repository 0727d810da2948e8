import { text } from '../reply/blocks.js';
import type { Workspace } from '../workspace/workspace.js';
import { conversationIn, converse, followJournal } from './converse.js';
import { failure } from './failures.js';
import type { Alarm, Input, Message, Reply, Surroundings, Unreported } from './messages.js';
import type { BotOptions } from './options.js';
import { outcomeFromJournal, receiptOf } from './outcomes.js';
import { surroundingsOf } from './surroundings.js';
import { TypedSecrets } from './typed-secrets.js';
import { watch } from './watch.js';
import type { Handling } from './without-remote.js';
import { withoutRemote } from './without-remote.js';

/** How long a message that needs no remote waits in the queue before it is handled out of order. */
const PATIENCE_MS = 1000;

/**
 * Message in, Reply out, for one repository. Messages are handled one at a time, in order, except that a cancel, a call
 * for help and "what did you do?" overtake others that are waiting for a remote.
 */
export class Bot {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: BotOptions = {},
  ) {}

  /** Never rejects: whatever goes wrong comes back as a reply. */
  handle(message: Message): Promise<Reply> {
    const { workspace, options } = this;
    const arrivedAt = performance.now();
    const secrets = new TypedSecrets({ ...message.input });
    const answer = async (): Promise<Reply> => {
      const handling = await this.handlingWithoutRemote(message.conversation, secrets.input);
      const reply = await converse(workspace, options, { message, secrets, arrivedAt, handling }).catch(
        (error: unknown): Reply => {
          const { kind, intent, blocks } = failure(error, workspace.journal.file);
          return { kind, intent, blocks, choices: [] };
        },
      );
      const blocks = [...[...workspace.notices.values()].map(text), ...reply.blocks, ...secrets.warnings];
      workspace.notices.clear();
      return { ...reply, blocks };
    };
    return this.inTurnOrOvertaking(
      answer,
      async () => (await this.handlingWithoutRemote(message.conversation, secrets.input)) !== undefined,
    );
  }

  surroundings(conversation: string): Promise<Surroundings> {
    return this.inTurn(async () => {
      const draft = await this.workspace.draft();
      return draft
        ? surroundingsOf(draft, conversationIn(this.workspace, conversation).subject)
        : { position: null, inProgress: null, branches: [], tags: [], files: [] };
    });
  }

  /** Fetches a hosted clone, and gives the alarms that have not been acknowledged. */
  watch(): Promise<Alarm[]> {
    return this.inTurn(async () => {
      followJournal(this.workspace);
      return watch(this.workspace);
    });
  }

  acknowledge(alarmId: number): Promise<void> {
    return this.inTurn(async () => this.workspace.journal.remoteMoves.markAnnounced(alarmId));
  }

  /** Asks the remote whether an interrupted push arrived. Does nothing if no push is unresolved. */
  async settle(): Promise<void> {
    const { workspace } = this;
    const isDue = (): boolean => workspace.journal.operations.awaitRemote(workspace.worktree);
    if (isDue()) await this.inTurn(async () => isDue() && workspace.catchUp(undefined));
  }

  /** Outcomes that nobody has called `markReported` for, oldest first. It bypasses the message queue. */
  unreported(): Unreported[] {
    const { workspace } = this;
    followJournal(workspace);
    return workspace.journal.operations.unreported().map((operation) => ({
      conversation: operation.conversation,
      receipt: receiptOf(operation),
      reply: () => outcomeFromJournal(workspace, operation),
    }));
  }

  markReported(receipt: string): void {
    const { journal, notices } = this.workspace;
    const operation = journal.operations.unreported().find((row) => receiptOf(row) === receipt);
    if (!operation) return;
    journal.operations.markReported(operation.number);
    notices.delete(operation.number);
  }

  /** Drops every fetch of a hosted clone, now and from now on, so that `close` waits for nothing but a push. */
  stopFetching(): void {
    this.workspace.stopFetching?.();
  }

  /** Waits for queued messages, then closes the workspace. */
  close(): Promise<void> {
    return this.inTurn(async () => this.workspace.close());
  }

  private async handlingWithoutRemote(conversation: string, input: Input): Promise<Handling | undefined> {
    try {
      return this.workspace.hosted
        ? await withoutRemote(conversationIn(this.workspace, conversation), input)
        : undefined;
    } catch {
      // Normal handling will hit the same error, and turn it into a reply.
      return undefined;
    }
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private inTurnOrOvertaking<T>(work: () => Promise<T>, mayOvertake: () => Promise<boolean>): Promise<T> {
    return new Promise((resolve) => {
      let result: Promise<T> | undefined;
      const start = (): Promise<T> => {
        clearTimeout(timer);
        result ??= work();
        resolve(result);
        return result;
      };
      const timer = setTimeout(async () => (await mayOvertake()) && start(), PATIENCE_MS);
      void this.inTurn(start);
    });
  }
}
