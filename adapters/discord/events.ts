import {
  type APIChannel,
  type APIInteraction,
  type APIMessage,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ChannelType,
  type Client,
  ComponentType,
  type GatewayMessageCreateDispatchData,
  InteractionType,
  MessageType,
  Routes,
} from 'discord.js';
import type { ChatEvent } from '../../src/team/chat.js';
import { COMMAND } from './application.js';

/** The channel, thread or direct message in which an event happened. */
export interface Place {
  id: string;
  /** For a thread, its parent channel. Null in a direct message. */
  channel: string | null;
  allowsThreads: boolean;
}

const THREADS = [ChannelType.PublicThread, ChannelType.PrivateThread, ChannelType.AnnouncementThread];

export const messageName = ({ channel_id, id }: Pick<APIMessage, 'channel_id' | 'id'>): string => `${channel_id}/${id}`;

/** `given` is the event's own description of its channel. Using it saves an API call that may fail. */
export async function placeOf(
  client: Client,
  id: string,
  guild: string | undefined,
  given?: APIInteraction['channel'],
): Promise<Place> {
  if (!guild) return { id, channel: null, allowsThreads: false };
  const cached = client.channels.cache.get(id);
  const known = cached && { type: cached.type, parent_id: cached.isThread() ? cached.parentId : null };
  const isEnough = given && (!THREADS.includes(given.type) || ('parent_id' in given && given.parent_id));
  const found = known ?? (isEnough ? given : undefined) ?? ((await client.rest.get(Routes.channel(id))) as APIChannel);
  const parent = THREADS.includes(found.type) && 'parent_id' in found ? found.parent_id : null;
  const allowsThreads = found.type === ChannelType.GuildText || found.type === ChannelType.GuildAnnouncement;
  return { id, channel: parent ?? id, allowsThreads };
}

export const isFromPerson = ({ author, webhook_id, type }: APIMessage): boolean =>
  !author.bot && !webhook_id && (type === MessageType.Default || type === MessageType.Reply);

/** A reply counts as a mention unless its ping is off, and then Discord withholds the words. */
export const isFor = (bot: string, message: GatewayMessageCreateDispatchData): boolean =>
  !message.guild_id || message.mentions.some(({ id }) => id === bot);

export function wordsOf({ content, mentions }: APIMessage, bot: string): string {
  return content
    .replace(new RegExp(`<@!?${bot}>[,:]? ?`, 'g'), '')
    .replace(/<@!?(\d+)>/g, (mention, id) => {
      const person = mentions.find((user) => user.id === id);
      return person ? (person.global_name ?? person.username) : mention;
    })
    .replace(/(`+)[^`]+\1|\\([*_~|`>])/g, (code, _fence, mark) => mark ?? code)
    .trim();
}

/** Null for an interaction that is none of ours. */
export function inputOf({ type, data, message }: APIInteraction): ChatEvent['input'] | null {
  if (type === InteractionType.MessageComponent) {
    const token = data.component_type === ComponentType.StringSelect ? data.values[0] : data.custom_id;
    return token ? { type: 'press', token, message: messageName(message) } : null;
  }
  if (type !== InteractionType.ApplicationCommand) return null;
  if (data.type !== ApplicationCommandType.ChatInput || data.name !== COMMAND.name) return null;
  const [option] = data.options ?? [];
  return { type: 'text', text: option?.type === ApplicationCommandOptionType.String ? option.value.trim() : '' };
}
