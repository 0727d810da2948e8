import {
  type APIInteraction,
  type Client,
  type GatewayMessageCreateDispatchData,
  InteractionResponseType,
  MessageFlags,
  RESTJSONErrorCodes,
  Routes,
} from 'discord.js';
import type { ChatEvent, Log, Surface } from '../../src/team/chat.js';
import { inputOf, isFor, isFromPerson, placeOf, wordsOf } from './events.js';
import { hasCode } from './failures.js';
import { Outbox } from './outbox.js';
import { renderNote } from './render.js';
import { commandSurface, messageSurface, pressSurface } from './surfaces.js';

export interface Arrival {
  event: ChatEvent;
  surface: Surface;
}

/** Reads raw gateway events, because discord.js drops a message whose thread or direct channel it has not cached. */
export class Inbox {
  constructor(
    private readonly client: Client,
    private readonly bot: string,
    private readonly log: Log,
  ) {}

  async fromMessage(message: GatewayMessageCreateDispatchData): Promise<Arrival | null> {
    if (!isFromPerson(message)) return null;
    const outbox = new Outbox(this.client.rest, this.log, message.id);
    if (!isFor(this.bot, message)) {
      if (this.mentionsOwnRole(message)) {
        const advice = `That mention was my role, so Discord hid your words from me. Mention <@${this.bot}> or use /mulligan.`;
        await outbox.poster(message.channel_id, message.id)(renderNote(advice));
      }
      return null;
    }
    const place = await placeOf(this.client, message.channel_id, message.guild_id);
    const text = wordsOf(message, this.bot);
    // A reply to one of our messages is answered where it is, without starting a thread.
    if (message.referenced_message?.author.id === this.bot) place.allowsThreads = false;
    return {
      event: {
        platform: 'discord',
        id: message.id,
        user: message.author.id,
        channel: place.channel,
        input: { type: 'text', text },
      },
      surface: messageSurface(outbox, place, message.id, text),
    };
  }

  async fromInteraction(interaction: APIInteraction): Promise<Arrival | null> {
    const input = inputOf(interaction);
    const user = (interaction.member?.user ?? interaction.user)?.id;
    if (!input || !user || !interaction.channel) return null;
    const outbox = new Outbox(this.client.rest, this.log, interaction.id);
    // Go on if acknowledging fails: `Team` drops a repeated event, and the answer can go to the channel.
    await outbox.attempt('acknowledge', () => this.acknowledge(interaction, input));
    const place = await placeOf(this.client, interaction.channel.id, interaction.guild_id, interaction.channel);
    return {
      event: { platform: 'discord', id: interaction.id, user, channel: place.channel, input },
      surface:
        input.type === 'press'
          ? pressSurface(outbox, place, interaction, input)
          : commandSurface(outbox, place, interaction, user, input.text),
    };
  }

  private async acknowledge({ id, token }: APIInteraction, input: ChatEvent['input']): Promise<void> {
    const body =
      input.type === 'press'
        ? { type: InteractionResponseType.DeferredMessageUpdate }
        : { type: InteractionResponseType.DeferredChannelMessageWithSource, data: { flags: MessageFlags.Ephemeral } };
    await this.client.rest
      .post(Routes.interactionCallback(id, token), { body, auth: false })
      .catch((error: unknown) => {
        if (!hasCode(error, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged)) throw error;
      });
  }

  /** Discord gives a bot a role of the same name, and offers both after "@". */
  private mentionsOwnRole({ guild_id, mention_roles }: GatewayMessageCreateDispatchData): boolean {
    const roles = this.client.guilds.cache.get(guild_id ?? '')?.roles.cache;
    return mention_roles.some((id) => roles?.get(id)?.tags?.botId === this.bot);
  }
}
