import { DiscordAPIError, RateLimitError } from 'discord.js';

/** The only part of an error that is safe to log: the rest holds the request's address, with an interaction's token. */
export function causeOf(error: unknown): string {
  if (error instanceof RateLimitError) return `rate limited for ${Math.ceil(error.retryAfter / 1000)} s`;
  return error instanceof Error ? error.message || error.name : String(error);
}

export const hasCode = (error: unknown, code: number): boolean =>
  error instanceof DiscordAPIError && error.code === code;

/** Whether Discord refused the message for good. A 401 is about our token, so it is worth a retry. */
export const isFinal = (error: unknown): boolean =>
  error instanceof DiscordAPIError && ![401, 408].includes(error.status);
