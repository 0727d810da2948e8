import type { App, BlockAction, RespondFn, types } from '@slack/bolt';
import type { ChatEvent } from '../../src/team/chat.js';

/** Where an event came from, which decides where its answers go. */
export interface Origin {
  channel: string;
  /** Absent when no person's event is being answered, as for an announcement. */
  user?: string;
  /** The thread that the event is in, if any. */
  threadTs?: string;
  /** The message behind the event. A slash command has none. */
  ts?: string;
  command?: { user: string; typed: string; respond: RespondFn };
}

export type Deliver = (event: ChatEvent, origin: Origin) => Promise<void>;

type Posted = Pick<types.AppMentionEvent, 'channel' | 'user' | 'ts' | 'thread_ts' | 'bot_id' | 'edited'> & {
  text?: string;
  subtype?: string;
};

const COMMAND = '/mulligan';
const SPOKEN_SUBTYPES = [undefined, 'file_share', 'thread_broadcast'];
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' };

export const isDirect = (channel: string): boolean => channel.startsWith('D');

/** What the person typed. Slack turns `setup.py` into `<http://setup.py|setup.py>`, and `&` into `&amp;`. */
export function typedText(sent: string, botUser: string): string {
  return sent
    .replace(new RegExp(String.raw`[ \u00a0]*<@${botUser}(\|[^<>]*)?>[:,]?[ \u00a0]*`, 'g'), ' ')
    .replace(/<([@#!]?)([^<>|]*)(?:\|([^<>]*))?>/g, (_, sigil: string, target: string, label?: string) => {
      if (!sigil) return label || target.replace(/^(mailto|tel):/, '');
      return (sigil === '#' ? '#' : '@') + (label || target).replace(/^@/, '');
    })
    .replace(/&(amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity)
    .replaceAll('\u00a0', ' ')
    .trim();
}

/** Turns mentions, direct messages, the command and presses into chat events. Bolt acknowledges the first two. */
export function listen(app: App, botUser: string, deliver: Deliver): void {
  const forward = (id: string, input: ChatEvent['input'], origin: Origin & { user: string }): Promise<void> => {
    const channel = isDirect(origin.channel) ? null : origin.channel;
    return deliver({ platform: 'slack', id, user: origin.user, channel, input }, origin);
  };

  const onPost = async (post: Posted): Promise<void> => {
    const { channel, user, ts, thread_ts, text = '', subtype, bot_id, edited } = post;
    if (!user || bot_id || edited || !SPOKEN_SUBTYPES.includes(subtype)) return;
    // A message that arrives as a mention and as a direct message has two event ids, but one timestamp.
    const input = { type: 'text', text: typedText(text, botUser) } as const;
    await forward(`${channel}:${ts}`, input, { channel, user, ts, threadTs: thread_ts });
  };

  app.event('app_mention', ({ event }) => onPost(event));
  app.event('message', async ({ event }) => {
    if (event.channel_type === 'im') await onPost(event as Posted);
  });

  app.command(COMMAND, async ({ ack, command, respond }) => {
    await ack();
    const text = typedText(command.text, botUser) || 'help';
    const origin = { channel: command.channel_id, user: command.user_id };
    await forward(
      command.trigger_id,
      { type: 'text', text },
      { ...origin, command: { user: origin.user, typed: text, respond } },
    );
  });

  app.action<BlockAction>({ type: 'block_actions' }, async ({ ack, action, body }) => {
    await ack();
    const token = tokenOf(action);
    const channel = body.channel?.id;
    const ts: string | undefined = body.container.message_ts;
    if (!token || !channel || !ts) return;
    const threadTs: string | undefined = body.message?.thread_ts ?? body.container.thread_ts;
    const origin = { channel, user: body.user.id, ts: body.container.is_ephemeral ? undefined : ts, threadTs };
    await forward(body.trigger_id, { type: 'press', token, message: `${channel}:${ts}` }, origin);
  });
}

function tokenOf(action: BlockAction['actions'][number]): string | undefined {
  if (action.type === 'button') return action.value;
  return action.type === 'static_select' ? action.selected_option?.value : undefined;
}
