import { isValidRefName } from '../git/names.js';
import { Refusal } from '../text/problem.js';
import { git } from '../text/shell.js';

export const SETTING_KEYS = ['name', 'email', 'colour', 'log_format', 'pull_mode', 'default_branch'] as const;
type SettingKey = (typeof SETTING_KEYS)[number];

interface Setting {
  /** In lower case, as git lists it. */
  name: string;
  about: string;
  /** The value that git wants for the user's words; undefined where they are not allowed. */
  read(words: string): string | undefined;
  allowed: string;
}

const oneOf =
  (values: Record<string, string>): Setting['read'] =>
  (words) =>
    new Map(Object.entries(values)).get(words.toLowerCase());
const verbatim = (...values: string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value]));

/** No other key is ever written, because many of git's settings name a program to run. */
export const KNOWN_SETTINGS: Record<SettingKey, Setting> = {
  name: {
    name: 'user.name',
    about: 'the name on your commits',
    read: (words) => (/^[^<>\p{Cc}]{1,200}$/u.test(words) && /[\p{L}\p{N}]/u.test(words) ? words : undefined),
    allowed: 'Give a name on one line, without < or >.',
  },
  email: {
    name: 'user.email',
    about: 'the email address on your commits',
    read: (words) => (/^[^\s<>@\p{Cc}]+@[^\s<>@\p{Cc}]+$/u.test(words) ? words : undefined),
    allowed: 'Give an address such as you@example.com',
  },
  colour: {
    name: 'color.ui',
    about: "colour in git's output",
    read: oneOf({ on: 'auto', off: 'false', ...verbatim('auto', 'always', 'never', 'true', 'false') }),
    allowed: 'Say on, off or always.',
  },
  log_format: {
    name: 'format.pretty',
    about: "the format of git's log",
    read: oneOf({ 'one line': 'oneline', ...verbatim('oneline', 'short', 'medium', 'full', 'fuller', 'reference') }),
    allowed: 'Say oneline, short, medium, full, fuller or reference.',
  },
  pull_mode: {
    name: 'pull.rebase',
    about: 'whether a pull rebases',
    read: oneOf({ rebase: 'true', merge: 'false', ...verbatim('true', 'false') }),
    allowed: 'Say merge or rebase.',
  },
  default_branch: {
    name: 'init.defaultbranch',
    about: 'the first branch of a new repository',
    read: (words) => (isValidRefName(words) ? words : undefined),
    allowed: 'Give a branch name, such as main',
  },
};

export function checkedValue(key: SettingKey, words: string): string {
  const { name, read, allowed } = KNOWN_SETTINGS[key];
  const value = read(words.trim());
  if (value === undefined) throw new Refusal(`I cannot set ${name} to "${words}".`, allowed);
  return value;
}

/** The command that sets a setting, or with no value shows it, or with no key lists them all. */
export function configCommand({ key, value, global }: { key?: SettingKey; value?: string; global?: boolean }): string {
  const scope = global ? ['--global'] : [];
  if (!key) return git('config', ...scope, '--list');
  return git('config', ...scope, KNOWN_SETTINGS[key].name, ...(value === undefined ? [] : [checkedValue(key, value)]));
}
