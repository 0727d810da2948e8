import * as z from 'zod';
import type { Reply } from '../bot/messages.js';
import { readStored } from '../journal/stored.js';
import { inRepository, notice } from './cards.js';
import type { Card, TextBlock } from './chat.js';
import { Undeliverable } from './chat.js';

/** One message for a thread, in a form that can wait in the outbox. */
export interface Outgoing {
  card: Card;
  /** The id of the plan that this message previews. */
  previews?: string;
  /** Set if this message replaces a plan's preview. */
  closes?: {
    planId: string;
    /** Whether to post it as a new message if the preview is gone. */
    orPost: boolean;
    /** Whether to post its headline too: someone who typed their answer is looking at the end of the thread. */
    echo: boolean;
  };
  /** Set if this message reports how an operation ended. */
  reports?: { repository: string; receipt: string };
}

const button = z.object({ label: z.string(), token: z.string(), style: z.enum(['primary', 'danger']).optional() });
const block = z.custom<TextBlock>((value) => typeof value === 'object' && value !== null && 'type' in value);
const outgoingSchema = z.object({
  card: z.object({ headline: z.string(), blocks: z.array(block), actions: z.array(button), choices: z.array(button) }),
  previews: z.string().optional(),
  closes: z.object({ planId: z.string(), orPost: z.boolean(), echo: z.boolean() }).optional(),
  reports: z.object({ repository: z.string(), receipt: z.string() }).optional(),
});

/** A picture is stored as its text graph. */
export function encodeOutgoing({ card, ...rest }: Outgoing): string {
  const blocks = new Set(card.blocks.map((each) => (each.type === 'picture' ? each.fallback : each)));
  return JSON.stringify({ ...rest, card: { ...card, blocks: [...blocks] } });
}

export function decodeOutgoing(json: string): Outgoing {
  try {
    return readStored(outgoingSchema, json);
  } catch {
    throw new Undeliverable('its entry in the outbox is damaged');
  }
}

interface ReplyContext {
  repository: string;
  /** The reply is to a button press, so the person is looking at the preview. */
  isPress: boolean;
}

/** What a reply does to its thread: a new message, a preview brought up to date, or both. */
export function outgoingFor(
  { kind, plan, update, receipt }: Reply,
  card: Card,
  { repository, isPress }: ReplyContext,
): Outgoing[] {
  const message: Outgoing = {
    card,
    previews: kind === 'plan' ? plan?.id : undefined,
    reports: receipt ? { repository, receipt } : undefined,
  };
  if (!update || update.state === 'waiting') return [message];
  const { planId, state } = update;
  if (state === 'replaced') {
    const replaced = inRepository(notice('Replaced by a newer request. Nothing was changed.'), repository);
    return [{ card: replaced, closes: { planId, orPost: false, echo: false } }, message];
  }
  return [{ ...message, closes: { planId, orPost: true, echo: !isPress } }];
}
