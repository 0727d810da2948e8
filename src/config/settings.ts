import type { Variables } from './environment.js';
import { problemOf } from './faults.js';

export interface Settings {
  host: string;
  port: number;
  slack?: { botToken: string; appToken?: string; signingSecret?: string; apiUrl?: string };
  discord?: { token: string; apiUrl?: string };
}

type Read = (name: string) => string | undefined;

const isWebAddress = (value: string): boolean => /^https?:\/\//.test(value) && URL.canParse(value);
const WHOLE_URL = 'must be a whole URL, starting with https://';

/** What each variable must look like. No message repeats a value. */
const FORMS: [name: string, isRight: (value: string) => boolean, fix: string][] = [
  ['SLACK_BOT_TOKEN', (value) => /^xoxb-\S+$/.test(value), 'must be the Bot User OAuth Token, which starts with xoxb-'],
  ['SLACK_APP_TOKEN', (value) => /^xapp-\S+$/.test(value), 'must be an app-level token, which starts with xapp-'],
  ['SLACK_API_URL', isWebAddress, WHOLE_URL],
  ['DISCORD_API_URL', isWebAddress, WHOLE_URL],
  ['PORT', (value) => /^\d+$/.test(value) && Number(value) <= 65_535, 'must be a number from 0 to 65535'],
];

function missing(read: Read): string[] {
  const way = ['SLACK_APP_TOKEN', 'SLACK_SIGNING_SECRET'].find(read);
  if (read('SLACK_BOT_TOKEN')) {
    return way ? [] : ['SLACK_BOT_TOKEN needs SLACK_APP_TOKEN (Socket Mode) or SLACK_SIGNING_SECRET (HTTP) beside it.'];
  }
  if (way) return [`${way} is set, but SLACK_BOT_TOKEN is not. Set both, or neither.`];
  if (read('DISCORD_TOKEN')) return [];
  return [
    'No chat platform is set up. Set DISCORD_TOKEN, or SLACK_BOT_TOKEN with SLACK_APP_TOKEN, ' +
      'in the environment or in .env beside the config.',
  ];
}

/** Throws one `Problem` that lists every variable that is missing or malformed. */
export function readSettings(variables: Variables): Settings {
  const read: Read = (name) => variables[name]?.trim() || undefined;
  const malformed = FORMS.flatMap(([name, isRight, fix]) => {
    const value = read(name);
    return value === undefined || isRight(value) ? [] : [`${name} ${fix}`];
  });
  const faults = [...missing(read), ...malformed];
  if (faults.length > 0) throw problemOf(faults);

  const [botToken, appToken, token] = ['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN', 'DISCORD_TOKEN'].map(read);
  const way = appToken ? { appToken } : { signingSecret: read('SLACK_SIGNING_SECRET') };
  return {
    host: read('HOST') ?? '127.0.0.1',
    port: Number(read('PORT') ?? 3000),
    slack: botToken ? { botToken, ...way, apiUrl: read('SLACK_API_URL') } : undefined,
    discord: token ? { token, apiUrl: read('DISCORD_API_URL') } : undefined,
  };
}
