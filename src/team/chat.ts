import type { Input } from '../bot/messages.js';
import type { Block } from '../reply/blocks.js';
import { Problem } from '../text/problem.js';

export type PlatformName = 'slack' | 'discord';

/** A press of a button or a pick from a menu, as the token that the card gave it. */
export interface Press {
  type: 'press';
  token: string;
  /** The message that holds the button, in the adapter's own terms. */
  message: string;
}

export interface ChatEvent {
  platform: PlatformName;
  /** The same when the platform delivers the event again, and for no other event. */
  id: string;
  /** The platform's id of the person. Nothing in the words counts as identity. */
  user: string;
  /** The channel as the config names it; for a thread, the channel that it hangs from. Null in a direct message. */
  channel: string | null;
  /** Text comes without the mention of the bot, and with the platform's own escaping undone. */
  input: Extract<Input, { type: 'text' }> | Press;
}

export interface Button {
  label: string;
  /** At most 40 ASCII characters, to come back in a `Press`. */
  token: string;
  style?: 'primary' | 'danger';
}

export interface Picture {
  type: 'picture';
  png: Buffer;
  alt: string;
  /** The text graph, to stand in where the upload fails. */
  fallback: TextBlock;
}

export type TextBlock = Exclude<Block, { type: 'graph' }>;

/** One chat message. Its text is plain and untrusted, so the adapter escapes all of it. */
export interface Card {
  /** One line, for notifications. */
  headline: string;
  blocks: (TextBlock | Picture)[];
  /** Approve and Cancel, Undo, or Restore. */
  actions: Button[];
  /** The answers to a question, or next steps: buttons where they are few and short, else a menu. */
  choices: Button[];
}

/** An adapter's means of answering one event. The adapter acknowledges the event itself, without waiting on these. */
export interface Surface {
  /**
   * Names the thread that answers go to, starting one where the event has none. It is the same for every later event
   * in that thread. It is called at most once, and not for an event that is a repeat or is turned away.
   */
  thread(): Promise<string>;
  /** Shows a progress message. The next post, rewrite or whisper removes it. */
  working(status: string): Promise<void>;
  /** Posts in the thread, and returns the new message's id. */
  post(card: Card): Promise<string>;
  /** Replaces a message that `post` or a `Press` named, buttons and all. It may be from before a restart. */
  rewrite(message: string, card: Card): Promise<void>;
  /** Tells only the person behind the event, where the platform can; else replies to them. */
  whisper(card: Card): Promise<void>;
}

/** The platform refused a post or rewrite for good. After any other error, the message is retried. */
export class Undeliverable extends Error {}

/** The platform could not be reached, which may pass. A token that it refuses is a plain `Problem`. */
export class PlatformUnreachable extends Problem {}

/** What an adapter hands its events to. It never rejects. */
export type Receive = (event: ChatEvent, surface: Surface) => Promise<void>;

/** The part of a pino logger that is used. Nothing logged may hold a token. */
export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export interface Connection {
  /** Posts in a channel, outside any thread, and returns the new message's id. */
  announce(channel: string, card: Card): Promise<string>;
  /** For a thread that `Surface.thread` named, perhaps before a restart. `key` is the same for each try at one message. */
  resume(thread: string, key: string): Surface;
  /** For the health check. */
  isConnected(): boolean;
  /** Takes no more events. Replies to those already received still go out. */
  stopListening(): Promise<void>;
  close(): Promise<void>;
}
