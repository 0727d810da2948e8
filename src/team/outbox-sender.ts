import type { OutboxRow } from '../journal/outbox.js';
import type { TeamStore } from '../journal/team-store.js';
import type { Connections } from './announcer.js';
import { notice } from './cards.js';
import type { Card, Log, Surface } from './chat.js';
import { Undeliverable } from './chat.js';
import type { Outgoing } from './outgoing.js';
import { decodeOutgoing, encodeOutgoing } from './outgoing.js';

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 15_000;

const RESTARTED = notice(
  'I was restarted before I could answer, so please send that again. If a plan had begun, I will say here how it ended.',
);

interface SenderOptions {
  store: TeamStore;
  log: Log;
  /** Called once the outcome of an operation is in its thread, or never can be. */
  onReported(repository: string, receipt: string): Promise<void>;
}

/** Gets each message to its thread: in order, at least once, and through a restart. No thread waits for another. */
export class OutboxSender {
  private connections: Connections = new Map();
  private readonly rounds = new Map<string, Promise<unknown>>();
  private readonly retries = new Map<string, { pauseMs: number; timer: NodeJS.Timeout }>();
  private isStopped = false;

  constructor(private readonly options: SenderOptions) {
    options.store.outbox.releaseHeld();
  }

  /** Sends what an earlier process left, and from now on tries again where the chat fails. */
  start(connections: Connections): void {
    this.connections = connections;
    for (const thread of this.options.store.outbox.threadsWaiting()) void this.deliver(thread);
  }

  /** Stores an "I was restarted" message, sent only if the server dies. Pass the id to `send` or `withdraw`. */
  hold(thread: string): number {
    return this.options.store.outbox.add(
      { thread, receipt: null, letter: encodeOutgoing({ card: RESTARTED }) },
      { held: true },
    );
  }

  withdraw(held: number): void {
    this.options.store.outbox.remove(held);
  }

  /** Queues the messages, and tries once to deliver them. False if the platform refused one for good. */
  send(
    thread: string,
    messages: readonly Outgoing[],
    { surface, held }: { surface?: Surface; held?: number } = {},
  ): Promise<boolean> {
    const { store } = this.options;
    const fresh = new Map<number, Outgoing>();
    store.together(() => {
      if (held !== undefined) this.withdraw(held);
      for (const outgoing of messages) {
        const row = { thread, receipt: outgoing.reports?.receipt ?? null, letter: encodeOutgoing(outgoing) };
        fresh.set(store.outbox.add(row), outgoing);
      }
    });
    return this.deliver(thread, surface, fresh);
  }

  /** Waits for deliveries under way. What is left goes out after the next start. */
  async stop(): Promise<void> {
    this.isStopped = true;
    for (const { timer } of this.retries.values()) clearTimeout(timer);
    while (this.rounds.size > 0) await Promise.all(this.rounds.values());
  }

  private deliver(thread: string, surface?: Surface, fresh = new Map<number, Outgoing>()): Promise<boolean> {
    const round = Promise.resolve(this.rounds.get(thread))
      .then(() => this.drain(thread, surface, fresh))
      .catch((error: unknown) => {
        this.options.log.warn({ thread, error: String(error) }, 'could not deliver yet');
        this.retryLater(thread);
        return true;
      })
      .finally(() => this.rounds.get(thread) === round && this.rounds.delete(thread));
    this.rounds.set(thread, round);
    return round;
  }

  /** Sends a thread's queue. `fresh` has the messages just queued, by row id, with the pictures that storage drops. */
  private async drain(thread: string, given: Surface | undefined, fresh: Map<number, Outgoing>): Promise<boolean> {
    const { store, log, onReported } = this.options;
    let isWhole = true;
    for (let row = store.outbox.next(thread); row; row = store.outbox.next(thread)) {
      const surface = given ?? this.surfaceFor(row);
      if (!surface) return isWhole;
      let outgoing = fresh.get(row.id);
      try {
        outgoing ??= decodeOutgoing(row.letter);
        await this.show(surface, outgoing);
      } catch (error) {
        if (!(error instanceof Undeliverable)) throw error;
        log.error({ thread, error: error.message }, 'could not deliver');
        isWhole = false;
      }
      store.outbox.remove(row.id);
      if (outgoing?.reports) await onReported(outgoing.reports.repository, outgoing.reports.receipt);
    }
    clearTimeout(this.retries.get(thread)?.timer);
    this.retries.delete(thread);
    return isWhole;
  }

  private surfaceFor({ id, thread, letter }: OutboxRow): Surface | undefined {
    const [platform = '', ...name] = thread.split(':');
    return this.isStopped
      ? undefined
      : this.connections.get(platform)?.resume(name.join(':'), `${thread} ${id} ${letter}`);
  }

  private async show(surface: Surface, { card, previews, closes }: Outgoing): Promise<void> {
    const { store } = this.options;
    const preview = closes && store.handle(closes.planId)?.message;
    if (preview && (await this.rewrite(surface, preview, card))) {
      if (closes.echo) await surface.post(notice(card.headline));
    } else if (closes?.orPost !== false) {
      const message = await surface.post(card);
      if (previews) store.setMessage(previews, message);
    }
  }

  /** False where the message is gone. */
  private async rewrite(surface: Surface, message: string, card: Card): Promise<boolean> {
    try {
      await surface.rewrite(message, card);
      return true;
    } catch (error) {
      if (!(error instanceof Undeliverable)) throw error;
      this.options.log.warn({ error: error.message }, 'could not rewrite a preview');
      return false;
    }
  }

  private retryLater(thread: string): void {
    const last = this.retries.get(thread);
    clearTimeout(last?.timer);
    if (this.isStopped) return;
    const pauseMs = last ? Math.min(last.pauseMs * 2, LONGEST_PAUSE_MS) : FIRST_PAUSE_MS;
    this.retries.set(thread, { pauseMs, timer: setTimeout(() => void this.deliver(thread), pauseMs) });
  }
}
