import path from 'node:path';
import { parseEnv } from 'node:util';
import { problemOf } from './faults.js';
import { readTextFile } from './text-file.js';

const CHAT_SECRETS = ['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN', 'SLACK_SIGNING_SECRET', 'DISCORD_TOKEN'];
const SECRET_NAME = /(TOKEN|SECRET|PASSWORD|_KEY)$/;
/** Anything shorter is no real secret, and hiding it would garble ordinary words. */
const SHORTEST_SECRET = 8;

export type Variables = Readonly<Record<string, string | undefined>>;

/** One statement of a .env file: a line, or several where a quoted value spans them. */
const STATEMENT = /[\w \t]+=[ \t]*(["'`])[\s\S]*?\1.*|.+/g;
const ASSIGNMENT = /^(export +)?\w+ *=/;

/** One statement at a time, because Node 20's parser lets a stray or indented line swallow the variable after it. */
function readEnvFile(file: string): [string, string | undefined][] {
  const text = readTextFile(file) ?? '';
  const statements = [...text.matchAll(STATEMENT)]
    .map(({ 0: words, index }) => ({ words: words.trim(), line: text.slice(0, index).split('\n').length }))
    .filter(({ words }) => words !== '' && !words.startsWith('#'));
  const faults = statements
    .filter(({ words }) => !ASSIGNMENT.test(words))
    .map(({ line }) => `${file}:${line}: Write NAME=value, with quotes around a value of several lines.`);
  if (faults.length > 0) throw problemOf(faults);
  return statements.flatMap(({ words }) => Object.entries(parseEnv(words)));
}

/**
 * Adds the `.env` beside the config to `environment`, whose own values win unless they are empty.
 * Chat secrets are taken out of it and only returned, so that git, ssh and hooks never inherit them.
 */
export function loadEnvironment(configFile: string, environment: NodeJS.ProcessEnv = process.env): Variables {
  for (const [name, value] of readEnvFile(path.join(path.dirname(configFile), '.env'))) environment[name] ||= value;
  const variables = { ...environment };
  for (const name of CHAT_SECRETS) delete environment[name];
  return variables;
}

export const hasChatSecrets = (variables: Variables): boolean => CHAT_SECRETS.some((name) => variables[name]);

/** Hides every secret among the variables, in plain text and in JSON. */
export function secretHider(variables: Variables): (text: string) => string {
  const secrets = Object.entries(variables)
    .flatMap(([name, value = '']) => (SECRET_NAME.test(name) ? [value.trim()] : []))
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .flatMap((secret) => [JSON.stringify(secret).slice(1, -1), secret])
    .sort((a, b) => b.length - a.length);
  return (text) => secrets.reduce((hidden, secret) => hidden.replaceAll(secret, '[hidden]'), text);
}
