import { format } from 'node:util';
import { type Logger, LogLevel, webApi } from '@slack/bolt';
import type { Log } from '../../src/team/chat.js';

const TIMEOUT_MS = 10_000;
const RETRIES = 3;

export interface SlackAccess {
  botToken: string;
  /** For Socket Mode. */
  appToken?: string;
  /** For signed HTTP, where there is no app token. */
  signingSecret?: string;
  apiUrl?: string;
}

/** Slack's defaults are no timeout and 10 to 100 retries. Its clients mutate their options, so each gets its own. */
export function clientOptions({ apiUrl }: SlackAccess, logger: Logger, retries = RETRIES): webApi.WebClientOptions {
  return {
    slackApiUrl: apiUrl,
    logger,
    retryConfig: { retries, minTimeout: 250, factor: 3 },
    // Here rather than as `timeout`, which Bolt leaves out when it answers a slash command.
    fetch: (url, init) => fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) }),
  };
}

/** Slack's name for a refusal, such as `not_in_channel`. Other failures have none. */
export function refusalOf(error: unknown): string | undefined {
  return error instanceof webApi.WebAPIPlatformError ? error.data.error : undefined;
}

export const isSlacksOwnFault = (refusal: string): boolean =>
  /^(internal_error|fatal_error|service_unavailable|request_timeout|rate_?limited)$/.test(refusal);

export function withoutSecrets(words: string, { botToken, appToken, signingSecret }: SlackAccess): string {
  return [botToken, appToken, signingSecret]
    .reduce<string>((clean, secret) => (secret ? clean.replaceAll(secret, '[hidden]') : clean), words)
    .replace(/\b(xox[a-z]-|xapp-|ticket=)[\w.-]+/g, '[hidden]');
}

/** Bolt's logger. Debug lines hold whole payloads, and are dropped. */
export function loggerFor(access: SlackAccess, log?: Log): Logger {
  const writer =
    (level: keyof Log) =>
    (...parts: unknown[]): void => {
      const line = format(...parts.map((part) => (part instanceof Error ? part.message : part)));
      log?.[level]({ platform: 'slack' }, withoutSecrets(line, access));
    };
  const ignore = (): void => {};
  return {
    debug: ignore,
    info: writer('info'),
    warn: writer('warn'),
    error: writer('error'),
    getLevel: () => LogLevel.INFO,
    setLevel: ignore,
    setName: ignore,
  };
}
