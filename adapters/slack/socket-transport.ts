import { setTimeout as sleep } from 'node:timers/promises';
import { type App, type Logger, type Receiver, webApi } from '@slack/bolt';
import { PlatformUnreachable } from '../../src/team/chat.js';
import { Socket, type SocketAccess } from './socket.js';
import type { Transport } from './transport.js';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 30_000;
/** A connection that ends sooner counts as a failed attempt, or Slack would be asked for new ones without a pause. */
const STEADY_MS = 10_000;
/** How long to keep listening on a replaced connection, if Slack does not close it first. */
const OVERLAP_MS = 10_000;

interface Attempt {
  socket?: Socket;
  /** The wait that a rate limit asks for. */
  waitMs?: number;
}

/** Keeps a Socket Mode connection open. In a refresh the old and the new overlap, since Slack never resends a click. */
export class SocketTransport implements Transport, Receiver {
  readonly receiver: Receiver = this;
  private readonly stopping = new AbortController();
  private readonly sockets = new Set<Socket>();
  private app!: App;

  constructor(
    private readonly access: SocketAccess,
    private readonly logger: Logger,
  ) {}

  init(app: App): void {
    this.app = app;
  }

  async start(): Promise<void> {
    const attempt = await this.connect();
    if (!attempt.socket) {
      throw new PlatformUnreachable(
        'Slack accepted the tokens, but I could not open its WebSocket.',
        'Check that Socket Mode is on in the app, and that the network allows outgoing WebSockets.',
      );
    }
    void this.stayConnected(attempt);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([...this.sockets].map((socket) => socket.close()));
  }

  isConnected(): boolean {
    return [...this.sockets].some(({ isOpen }) => isOpen);
  }

  private async connect(): Promise<Attempt> {
    const socket = new Socket(this.access, this.app, this.logger);
    const replaced = [...this.sockets];
    this.sockets.add(socket);
    void socket.closed.then(() => this.sockets.delete(socket));
    try {
      await socket.open();
    } catch (error) {
      await socket.close();
      return error instanceof webApi.WebAPIRateLimitedError ? { waitMs: error.retryAfter * 1000 } : {};
    }
    for (const old of replaced) setTimeout(() => void old.close(), OVERLAP_MS).unref();
    return { socket };
  }

  private async stayConnected(first: Attempt): Promise<void> {
    const { signal } = this.stopping;
    let pauseMs = 0;
    for (let attempt = first; ; attempt = await this.connect()) {
      const openedAt = performance.now();
      await attempt.socket?.ending;
      if (signal.aborted) return;
      if (performance.now() - openedAt >= STEADY_MS) pauseMs = 0;
      const waitMs = Math.max(pauseMs, attempt.waitMs ?? 0);
      if (!this.isConnected()) this.logger.warn(`Not connected to Slack; trying again in ${waitMs} ms`);
      await sleep(waitMs, undefined, { signal }).catch(() => {});
      if (signal.aborted) return;
      pauseMs = Math.min(pauseMs * 2 || FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
    }
  }
}
