import {
  type APIApplication,
  type APIUser,
  ApplicationCommandOptionType,
  ApplicationIntegrationType,
  DiscordAPIError,
  InteractionContextType,
  PermissionsBitField,
  type REST,
  type RESTOptions,
  type RESTPostAPIChatInputApplicationCommandsJSONBody,
  Routes,
} from 'discord.js';
import { PlatformUnreachable } from '../../src/team/chat.js';
import { Problem } from '../../src/text/problem.js';
import { causeOf } from './failures.js';

export interface Application {
  id: string;
  bot: APIUser;
  inviteUrl: string;
}

export const COMMAND = {
  name: 'mulligan',
  description: 'Ask about a git repository, or for a change to it',
  contexts: [InteractionContextType.Guild, InteractionContextType.BotDM],
  integration_types: [ApplicationIntegrationType.GuildInstall],
  options: [
    {
      type: ApplicationCommandOptionType.String,
      name: 'request',
      description: 'In plain words, such as: undo my last commit',
      required: true,
    },
  ],
} satisfies RESTPostAPIChatInputApplicationCommandsJSONBody;

const PERMISSIONS = new PermissionsBitField([
  'ViewChannel',
  'SendMessages',
  'SendMessagesInThreads',
  'CreatePublicThreads',
  'ReadMessageHistory',
  'AttachFiles',
  'EmbedLinks',
]);
const PORTAL = 'https://discord.com/developers/applications';
const CALL_TIMEOUT_MS = 15_000;
const LONGEST_WAIT_MS = 60_000;

/**
 * discord.js would hand a form to its own copy of undici, which passes it on, not yet encoded, to whichever copy the
 * process loaded first. Slack's cannot read it. Node's fetch encodes the form itself, and passes on only bytes.
 */
const makeRequest: RESTOptions['makeRequest'] = (url, init) =>
  fetch(url, { ...(init as RequestInit), redirect: 'manual' }).catch((error: unknown) => {
    // fetch says only "fetch failed", and discord.js retries by the code of the cause.
    throw error instanceof TypeError && error.cause instanceof Error ? error.cause : error;
  }) as ReturnType<RESTOptions['makeRequest']>;

export function restOptions(apiUrl: string | undefined): Partial<RESTOptions> {
  return {
    ...(apiUrl ? { api: apiUrl.replace(/\/+$/, '') } : {}),
    makeRequest,
    timeout: CALL_TIMEOUT_MS,
    // Left alone, discord.js waits out a rate limit of any length.
    rejectOnRateLimit: ({ retryAfter }) => retryAfter > LONGEST_WAIT_MS,
  };
}

/** The token without the spaces or the "Bot " prefix that often get pasted with it. */
export function bareToken(token: string): string {
  const bare = token.trim().replace(/^Bot\s+/i, '');
  if (!/^[!-~]+$/.test(bare)) throw badToken();
  return bare;
}

function badToken(): Problem {
  return new Problem(
    'Discord does not accept the bot token.',
    `Open your application at ${PORTAL}, choose Bot, then Reset Token, and put the new one in DISCORD_TOKEN.`,
  );
}

export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof DiscordAPIError && error.status === 401) return badToken();
  return new (error instanceof DiscordAPIError ? Problem : PlatformUnreachable)(
    `I could not connect to Discord: ${causeOf(error)}.`,
    'Check the network, and DISCORD_API_URL if you set it, then try again.',
  );
}

/** Who the token belongs to. Refuses the settings under which the bot would start but not work. */
export async function identify(rest: REST): Promise<Application> {
  const bot = (await rest.get(Routes.user())) as APIUser;
  const application = (await rest.get(Routes.currentApplication())) as APIApplication;
  if (!bot.id || !application.id) throw new Error('the answer was not from its API');
  if (application.interactions_endpoint_url)
    throw new Problem(
      'The Discord application sends commands and clicks to a web address, so they would never reach me.',
      `Open it at ${PORTAL} and clear Interactions Endpoint URL under General Information.`,
    );
  const query = `client_id=${application.id}&scope=bot+applications.commands&permissions=${PERMISSIONS.bitfield}`;
  return { id: application.id, bot, inviteUrl: `https://discord.com/oauth2/authorize?${query}` };
}
