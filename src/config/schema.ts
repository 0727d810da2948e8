import * as z from 'zod';
import { nearNames } from '../resolvers/near-names.js';
import { joined } from '../text/phrases.js';
import type { Fault } from './faults.js';

const SECRET_IN_URL = /^https?:\/\/[^/]*@|^[a-z][\w+.-]*:\/\/[^/:@]*:(?!\d*\/)[^@]*@|:\/\/.*[?&][\w-]+=/i;
const CURLY_QUOTES = /^[‘’“”]/;

const words = (fix: string): z.ZodString =>
  z
    .string({ error: ({ input }) => (input === undefined || input === null ? `This is missing. ${fix}` : fix) })
    .trim()
    .min(1, { error: `This is empty. ${fix}`, abort: true })
    .refine((value) => !CURLY_QUOTES.test(value), { error: 'This has curly quotes. Use straight ones.', abort: true });

const matching = (pattern: RegExp, fix: string): z.ZodString => words(fix).regex(pattern, fix);

/** One value counts as a list of one, and nothing as an empty list. */
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : value == null ? [] : [value]);

function listOf(item: z.ZodString, whenEmpty?: string): z.ZodType<string[]> {
  return z.preprocess(asList, whenEmpty ? z.array(item).min(1, whenEmpty) : z.array(item));
}

function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    // For an unknown key, the message carries the list of known keys, which `faultsOf` turns into advice.
    error: ({ code }) =>
      code === 'unrecognized_keys'
        ? keys.join()
        : `Give this as "key: value" lines, with ${joined(keys, keys.length)}.`,
  });
}

const MINUTES_IN_DAY = 1440;
const GIVE_MINUTES = `Give a number of minutes up to ${MINUTES_IN_DAY}, such as 5, or 0 to turn the timer off.`;

const minutes = matching(/^\d+(\.\d+)?$/, GIVE_MINUTES)
  .transform(Number)
  .refine((value) => value <= MINUTES_IN_DAY, GIVE_MINUTES);

const trueOrFalse = matching(/^(true|false)$/i, 'Write true or false.').transform((value) => /true/i.test(value));

const repository = section({
  url: words('Give the URL or path that you would give to git clone.').refine(
    (url) => !SECRET_IN_URL.test(url),
    "This holds a user name, a password or a token. Take it out, and use git's credential helper or an ssh key.",
  ),
  channels: listOf(
    matching(
      /^(slack:[CG][A-Z0-9]+|discord:\d+)$/,
      "Give each channel's id, not its name, with no space after the colon: [slack:C0123, discord:9876].",
    ),
  ),
  protected: listOf(
    matching(
      /^(?!refs\/heads\/)\S*[^\s,]$/,
      'List branch names or patterns, without refs/heads/: [stable, release/*].',
    ),
  ),
  writers: listOf(words('List keys of people, as in [dana, lee], or "*".')),
  maintainers: listOf(words('List keys of people, as in [dana, lee].')),
  announce: trueOrFalse.optional(),
  fetchEveryMinutes: minutes.optional(),
}).refine(({ announce, fetchEveryMinutes }) => !announce || fetchEveryMinutes !== 0, {
  path: ['announce'],
  error: 'Announcing needs the timer. Set fetchEveryMinutes above 0, or announce to false.',
});

const person = section({
  name: matching(/^[^<>\n]+$/, 'Give the name that their commits carry, without the email.'),
  emails: listOf(
    matching(/^[^\s@<>,;:]+@[^\s@<>,;]+$/, 'List bare addresses, as in [dana@example.com, dana@example.org].'),
    'This is missing. List the addresses on their commits, as in [dana@example.com].',
  ),
  slack: matching(/^[UW][A-Z0-9]+$/, 'Give the member id from their Slack profile, such as U0123.').optional(),
  discord: matching(/^\d+$/, 'Give the digits from Copy User ID in Discord.').optional(),
});

const NAME_A_REPOSITORY = 'Name at least one repository, with its url and channels indented below the name.';

export const configSchema = section({
  repos: z
    .record(z.string(), repository, NAME_A_REPOSITORY)
    .refine((repos) => Object.keys(repos).length > 0, NAME_A_REPOSITORY),
  people: z.record(z.string(), person, 'Give each person a key, with their name and emails below it.').nullish(),
});

function unknownKey(key: string, known: string[]): string {
  if (/token|secret|password/i.test(key)) return 'Secrets do not go in this file. Move it to .env or the environment.';
  const [near] = nearNames(key, known);
  if (near) return `Unknown key. Did you mean ${near}?`;
  return `Unknown key. Check its indentation; the keys here are ${joined(known, known.length)}.`;
}

export function faultsOf({ issues }: z.ZodError): Fault[] {
  return issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({ path: [...issue.path, key], message: unknownKey(key, issue.message.split(',')) }))
      : [{ path: issue.path, message: issue.message }],
  );
}
