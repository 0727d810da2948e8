import { MessageFlags } from 'discord.js';
import type { Card, Press, Surface } from '../../src/team/chat.js';
import { startsThread } from '../../src/team/tokens.js';
import type { Place } from './events.js';
import { clipped, escaped } from './markup.js';
import type { Outbox, Webhook } from './outbox.js';
import { renderNote } from './render.js';

const QUOTE_LENGTH = 300;

const quoted = (words: string): string => escaped(clipped(words.replace(/\s+/g, ' '), QUOTE_LENGTH));

/** What differs between answering a message, a command and a press. */
interface SurfaceOverrides {
  /** The message to reply to while there is no thread. */
  replyTo?: string;
  /** The new thread, or null to answer in place. */
  startThread?(): Promise<string | null>;
  /** `whisper` and `rewrite` return null to fall back on the channel's own API. */
  whisper?(card: Card): Promise<string | null>;
  rewrite?(message: string, card: Card): Promise<string | null>;
}

function surface(outbox: Outbox, place: Place, overrides: SurfaceOverrides): Surface {
  let channel = place.id;
  let progress: string | null = null;
  let queue: Promise<unknown> = Promise.resolve();

  // Calls run in order, so that the progress message never lands after the answer.
  function inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = queue.then(step);
    queue = result.catch(() => {});
    return result;
  }

  const answer = <Result>(step: () => Promise<Result>): Promise<Result> =>
    inTurn(async () => {
      if (progress) await outbox.remove(progress);
      progress = null;
      return step();
    });

  const post = (card: Card, where: string): Promise<string> =>
    outbox.deliver(card, outbox.poster(where, where === place.id ? overrides.replyTo : undefined));

  return {
    thread: () =>
      inTurn(async () => {
        channel = (await overrides.startThread?.()) ?? channel;
        return channel;
      }),
    working: (status) =>
      inTurn(async () => {
        const note = renderNote(`-# ⏳ ${quoted(status)}`);
        if (!progress) note.body.flags |= MessageFlags.SuppressNotifications;
        const show = (): Promise<string> => (progress ? outbox.edit(progress, note) : outbox.poster(channel)(note));
        progress = (await outbox.attempt('show progress', show)) ?? progress;
      }),
    post: (card) => answer(() => post(card, channel)),
    rewrite: (message, card) =>
      answer(async () => {
        if (await overrides.rewrite?.(message, card)) return;
        await outbox.deliver(card, (content) => outbox.edit(message, content));
      }),
    whisper: (card) =>
      answer(async () => {
        if (!(await overrides.whisper?.(card))) await post(card, place.id);
      }),
  };
}

/** For a thread with no event to answer. */
export function threadSurface(outbox: Outbox, id: string): Surface {
  return surface(outbox, { id, channel: null, allowsThreads: false }, {});
}

export function messageSurface(outbox: Outbox, place: Place, id: string, words: string): Surface {
  return surface(outbox, place, {
    replyTo: id,
    startThread: async () => (place.allowsThreads ? outbox.startThread(`${place.id}/${id}`, words) : null),
  });
}

/** A command leaves no message behind, so the request is quoted for the channel and the thread hangs from that. */
export function commandSurface(outbox: Outbox, place: Place, webhook: Webhook, user: string, words: string): Surface {
  // Acknowledging the command left a private placeholder, which the first private reply replaces.
  let isDeferred = true;
  return surface(outbox, place, {
    async startThread() {
      const quote = renderNote(`<@${user}> asked: ${quoted(words)}`);
      const anchor = await outbox.attempt('quote the request', () => outbox.poster(place.id)(quote));
      isDeferred = false;
      if (!anchor) {
        const advice = renderNote('I cannot post here. An admin can give me View Channel and Send Messages.');
        await outbox.attempt('explain', () => outbox.editOriginal(webhook, advice));
        return null;
      }
      await outbox.removeOriginal(webhook);
      return place.allowsThreads ? outbox.startThread(anchor, words) : null;
    },
    whisper(card) {
      const send = isDeferred ? 'editOriginal' : 'followUpPrivately';
      isDeferred = false;
      return outbox.attempt('whisper', () => outbox.deliver(card, (content) => outbox[send](webhook, content)));
    },
  });
}

export function pressSurface(outbox: Outbox, place: Place, webhook: Webhook, press: Press): Surface {
  return surface(outbox, place, {
    startThread: async () =>
      place.allowsThreads && startsThread(press.token) ? outbox.startThread(press.message, 'Restore') : null,
    whisper: (card) =>
      outbox.attempt('whisper', () => outbox.deliver(card, (content) => outbox.followUpPrivately(webhook, content))),
    // Only the interaction can edit a private message; only the channel can once the interaction has expired.
    rewrite: async (message, card) =>
      message === press.message
        ? outbox.attempt('rewrite', () => outbox.deliver(card, (content) => outbox.editOriginal(webhook, content)))
        : null,
  });
}
