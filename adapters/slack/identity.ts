import { type Logger, webApi } from '@slack/bolt';
import { PlatformUnreachable } from '../../src/team/chat.js';
import { Problem } from '../../src/text/problem.js';
import { clientOptions, isSlacksOwnFault, refusalOf, type SlackAccess, withoutSecrets } from './client.js';

export const BOT_SCOPES = ['app_mentions:read', 'chat:write', 'commands', 'files:read', 'files:write', 'im:history'];

const TOKENS = {
  SLACK_BOT_TOKEN: "Copy the Bot User OAuth Token (xoxb-…) from the app's OAuth & Permissions page.",
  SLACK_APP_TOKEN:
    "Make an app-level token (xapp-…) with the scope connections:write on the app's Basic Information page.",
};

export interface Identity {
  botId: string;
  botUserId: string;
  name: string;
  workspace: string;
  missingScopes: string[];
}

export async function identify(access: SlackAccess, logger: Logger): Promise<Identity> {
  const answer = await tryToken('SLACK_BOT_TOKEN', access.botToken, access, logger, (client) => client.auth.test());
  const { bot_id: botId, user_id: botUserId, user: name = 'mulligan', team: workspace = 'its workspace' } = answer;
  if (!botId || !botUserId) throw new Problem("SLACK_BOT_TOKEN is not a bot's token.", TOKENS.SLACK_BOT_TOKEN);
  const granted = answer.response_metadata?.scopes ?? BOT_SCOPES;
  return { botId, botUserId, name, workspace, missingScopes: BOT_SCOPES.filter((scope) => !granted.includes(scope)) };
}

/** Checks that events have a way in: an app token that Slack accepts, or else a signing secret. */
export async function checkWayIn(access: SlackAccess, logger: Logger): Promise<void> {
  if (access.appToken)
    await tryToken('SLACK_APP_TOKEN', access.appToken, access, logger, (client) => client.apps.connections.open());
  else if (!access.signingSecret)
    throw new Problem(
      'SLACK_BOT_TOKEN alone gives Slack no way to reach me.',
      'Set SLACK_APP_TOKEN for Socket Mode, or SLACK_SIGNING_SECRET for HTTP.',
    );
}

export function scopesProblem(missing: string[]): Problem {
  return new Problem(
    `The Slack app lacks these bot scopes: ${missing.join(', ')}.`,
    'Add them on its OAuth & Permissions page, then reinstall it to the workspace.',
  );
}

async function tryToken<Answer>(
  name: keyof typeof TOKENS,
  token: string,
  access: SlackAccess,
  logger: Logger,
  call: (client: webApi.WebClient) => Promise<Answer>,
): Promise<Answer> {
  if (!/^[!-~]+$/.test(token))
    throw new Problem(`${name} is empty, or holds a space or an odd character.`, TOKENS[name]);
  try {
    return await call(new webApi.WebClient(token, clientOptions(access, logger, 1)));
  } catch (error) {
    const refusal = refusalOf(error);
    // The client also reports a proxy's web page as a refusal.
    if (refusal && /^\w+$/.test(refusal) && !isSlacksOwnFault(refusal))
      throw new Problem(`Slack refused ${name} (${refusal}).`, TOKENS[name]);
    const cause =
      error instanceof Error && (!refusal || isSlacksOwnFault(refusal))
        ? error.message
        : 'the answer was not from its API';
    throw new PlatformUnreachable(
      `I could not reach Slack (${withoutSecrets(cause, access)}).`,
      'Check the network, and SLACK_API_URL if it is set.',
    );
  }
}
