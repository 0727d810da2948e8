import { existsSync } from 'node:fs';
import path from 'node:path';
import querystring from 'node:querystring';
import { withSlashes } from './native-paths.js';
import type { Environment } from './process.js';

export interface Address {
  /** Holds no credentials, so it may be stored, shown and passed as an argument. */
  url: string;
  /** Carries any credentials that the URL came with. */
  env: Environment;
}

export function parseAddress(given: string): Address {
  if (existsSync(given)) return { url: path.resolve(given), env: {} };
  if (!/^https?:\/\//i.test(given) || !URL.canParse(given)) return { url: given, env: {} };
  const url = new URL(given);
  const [user, password] = [url.username, url.password].map((part) => querystring.unescape(part)) as [string, string];
  if (!user && !password) return { url: given, env: {} };
  url.username = '';
  url.password = '';
  return { url: url.href, env: basicAuthorization(url.href, user, password) };
}

/** Git's short form host:path as the ssh:// URL that it stands for. */
export const withScheme = (url: string): string =>
  url.includes('://') ? url : url.replace(/^([^/:]+):\/?/, 'ssh://$1/');

/** Without its credentials. Over HTTP the user's name is often a token; for ssh it is part of the address. */
export const publicUrl = (url: string): string =>
  url
    .replace(/^((?:[\w+.-]+::)?(?:https?|ftps?):\/\/)[^/]*@/i, '$1')
    .replace(/^((?:[\w+.-]+::)?[\w+.-]+:\/\/[^/:]*):[^/]*@/, '$1@');

/** True also for one repository by two protocols, such as https://host/team/app and git@host:team/app.git */
export function isSameRepository(a: string, b: string): boolean {
  const place = (url: string): string =>
    withScheme(withSlashes(url))
      .replace(/^[\w+.-]+:\/\/([^/]*@)?/, '')
      .replace(/(\/?\.git)?\/*$/, '');
  return place(a) === place(b);
}

export type Setting = [key: string, value: string];

/** `env` with more settings for git, after those that it has. Unlike `-c`, this puts nothing in an argument. */
export function withSettings(env: Environment, settings: readonly Setting[]): Environment {
  if (settings.length === 0) return env;
  const first = Number(env.GIT_CONFIG_COUNT ?? process.env.GIT_CONFIG_COUNT ?? 0);
  const added = settings.flatMap(([key, value], i) => [
    [`GIT_CONFIG_KEY_${first + i}`, key],
    [`GIT_CONFIG_VALUE_${first + i}`, value],
  ]);
  return { ...env, ...Object.fromEntries(added), GIT_CONFIG_COUNT: String(first + settings.length) };
}

/** Has git send these credentials to that URL alone, without their being in an argument or a file. */
export function basicAuthorization(url: string, user: string, password: string): Environment {
  const header = `Authorization: Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
  return withSettings({}, [[`http.${url}.extraHeader`, header]]);
}
