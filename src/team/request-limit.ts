import { LIMITS } from '../limits.js';

const MINUTE_MS = 60_000;

/** Keeps one person from filling a repository's queue. */
export class RequestLimit {
  private recent: { person: string; at: number }[] = [];

  /** Counts the request and returns 0, or returns the wait. Refused requests do not count, so they never extend it. */
  secondsToWait(person: string): number {
    const now = Date.now();
    // Times ahead of now are from before the clock was set back.
    this.recent = this.recent.filter(({ at }) => at > now - MINUTE_MS && at <= now);
    const oldest = this.recent.filter((request) => request.person === person).at(-LIMITS.requestsPerMinute);
    if (oldest) return Math.ceil((oldest.at + MINUTE_MS - now) / 1000);
    this.recent.push({ person, at: now });
    return 0;
  }
}
