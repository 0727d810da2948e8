import { isValidRefName } from '../git/names.js';
import type { Intent } from '../language/intent.js';
import { Refusal } from '../text/problem.js';
import { git } from '../text/shell.js';

type Wish = NonNullable<Intent['setting']>;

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
const asTheyAre = (...values: string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, value]));

/** No other key is ever written, because many of git's settings name a program to run. */
export const SETTINGS: Record<Wish['key'], Setting> = {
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
    read: oneOf({ on: 'auto', off: 'false', ...asTheyAre('auto', 'always', 'never', 'true', 'false') }),
    allowed: 'Say on, off or always.',
  },
  log_format: {
    name: 'format.pretty',
    about: "the format of git's log",
    read: oneOf({ 'one line': 'oneline', ...asTheyAre('oneline', 'short', 'medium', 'full', 'fuller', 'reference') }),
    allowed: 'Say oneline, short, medium, full, fuller or reference.',
  },
  pull_mode: {
    name: 'pull.rebase',
    about: 'whether a pull rebases',
    read: oneOf({ rebase: 'true', merge: 'false', ...asTheyAre('true', 'false') }),
    allowed: 'Say merge or rebase.',
  },
  default_branch: {
    name: 'init.defaultbranch',
    about: 'the first branch of a new repository',
    read: (words) => (isValidRefName(words) ? words : undefined),
    allowed: 'Give a branch name, such as main',
  },
};

export function checkedValue(key: Wish['key'], words: string): string {
  const { name, read, allowed } = SETTINGS[key];
  const value = read(words.trim());
  if (value === undefined) throw new Refusal(`I cannot set ${name} to "${words}".`, allowed);
  return value;
}

/** The command that sets it, or with no value shows it. */
export function configCommand({ key, value, global }: Wish): string {
  const checked = value === undefined ? [] : [checkedValue(key, value)];
  return git('config', ...(global ? ['--global'] : []), SETTINGS[key].name, ...checked);
}
