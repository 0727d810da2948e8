import { setTimeout as sleep } from 'node:timers/promises';
import { webApi } from '@slack/bolt';
import { Undeliverable } from '../../src/team/chat.js';
import { isSlacksOwnFault, refusalOf } from './client.js';

const LONGEST_WAIT_MS = 5000;
const MOST_WAITS = 3;
const ABOUT_OUR_TOKEN = /auth|^token_|^(account_inactive|team_added_to_org|org_login_required)$/;

/** Calls to Slack's chat methods. Its client would pause every channel for one channel's rate limit, so we wait instead. */
export class ChatCalls {
  private readonly limitedUntil = new Map<string, number>();

  /** `chat` must be from a client with `rejectRateLimitedCalls` set. */
  constructor(private readonly chat: webApi.WebClient['chat']) {}

  async to<Result>(channel: string, call: (chat: webApi.WebClient['chat']) => Promise<Result>): Promise<Result> {
    for (let waits = 0; ; waits += 1) {
      const pauseMs = (this.limitedUntil.get(channel) ?? 0) - Date.now();
      if (pauseMs > LONGEST_WAIT_MS || waits > MOST_WAITS)
        throw new Error('Slack is limiting the rate in that channel');
      if (pauseMs > 0) await sleep(pauseMs);
      else this.limitedUntil.delete(channel);
      try {
        return await call(this.chat);
      } catch (error) {
        if (!(error instanceof webApi.WebAPIRateLimitedError)) throw error;
        this.limitedUntil.set(channel, Date.now() + error.retryAfter * 1000);
      }
    }
  }
}

/** An `Undeliverable` for a refusal that no second try would change, and else the error as it is. */
export function asUndeliverable(error: unknown): unknown {
  const refusal = refusalOf(error);
  return refusal && !isSlacksOwnFault(refusal) && !ABOUT_OUR_TOKEN.test(refusal)
    ? new Undeliverable(`Slack refused it: ${refusal}`)
    : error;
}
