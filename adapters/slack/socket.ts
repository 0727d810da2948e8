import { setTimeout as sleep } from 'node:timers/promises';
import { type App, type Logger, SocketModeReceiver } from '@slack/bolt';
import { clientOptions, type SlackAccess } from './client.js';

const CONNECT_MS = 30_000;
const DISCONNECT_MS = 2000;

export type SocketAccess = SlackAccess & { appToken: string };

/** Slack replaces each connection after a few hours, and gives some seconds' notice. */
function isRefreshNotice(data: unknown): boolean {
  try {
    const { type, reason } = JSON.parse(String(data));
    return type === 'disconnect' && (reason === 'warning' || reason === 'refresh_requested');
  } catch {
    return false;
  }
}

/** One Socket Mode connection, which is never reopened. Bolt pings it, and closes it when the answers stop. */
export class Socket {
  isOpen = false;
  readonly closed: Promise<void>;
  /** Resolves once it has closed, or Slack has said that it soon will. */
  readonly ending: Promise<void>;
  private readonly client: SocketModeReceiver['client'];

  constructor(access: SocketAccess, app: App, logger: Logger) {
    const receiver = new SocketModeReceiver({
      appToken: access.appToken,
      logger,
      // When the network is down, Bolt's own attempt ends in an unhandled rejection, and it makes no other.
      autoReconnectEnabled: false,
      installerOptions: { clientOptions: { ...clientOptions(access, logger, 0), rejectRateLimitedCalls: true } },
    });
    receiver.init(app);
    this.client = receiver.client;
    this.client.on('connected', () => {
      this.isOpen = true;
    });
    this.closed = new Promise((resolve) =>
      this.client.on('disconnected', () => {
        this.isOpen = false;
        resolve();
      }),
    );
    this.ending = Promise.race([this.closed, this.refreshNotice()]);
  }

  /** Rejects unless Slack says hello in time. */
  async open(): Promise<void> {
    await Promise.race([this.client.start(), sleep(CONNECT_MS, undefined, { ref: false })]);
    if (!this.isOpen) throw new Error('Slack did not say hello');
  }

  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.race([this.client.disconnect(), sleep(DISCONNECT_MS, undefined, { ref: false })]);
  }

  /** The notice is kept from Bolt, which would hang up before the next connection is open. */
  private refreshNotice(): Promise<void> {
    const listeners = this.client.listeners('ws_message');
    return new Promise((resolve) =>
      this.client.removeAllListeners('ws_message').on('ws_message', (data: unknown, ...rest: unknown[]) => {
        if (isRefreshNotice(data)) resolve();
        else for (const listener of listeners) listener.call(this.client, data, ...rest);
      }),
    );
  }
}
