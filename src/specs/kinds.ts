// The kinds that every request's arguments are built from. Each has one resolver, in src/resolvers.
// Names are as the user gave them and may not exist: the resolver checks them, and asks about near misses.
import * as z from 'zod';

/** Making a schema takes time, and one request needs few of them. */
function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Every argument is optional, because a handler asks for what it lacks. */
const kind =
  <Schema extends z.ZodType>(base: () => Schema) =>
  (description: string): z.ZodOptional<Schema> =>
    base().optional().describe(description);

const words = lazily(() => z.string().min(1).max(4000));
const moment = lazily(() => z.iso.datetime({ offset: true }));

/** A branch, tag or remote. */
export const name = kind(words);
export const message = kind(words);
/** Any other text, such as words to search for. */
export const phrase = kind(words);
/** A phrase of which some values have a meaning of their own, so that the parser can choose them. */
export const phraseOr = (examples: readonly string[], description: string): z.ZodOptional<z.ZodString> =>
  words().optional().meta({ description, examples });
/** A name, an email address, or "me". */
export const person = kind(words);
export const time = kind(moment);
export const flag = kind(lazily(() => z.boolean()));
export const number = kind(lazily(() => z.int().nonnegative()));
export const oneOf = <const Values extends readonly [string, ...string[]]>(values: Values, description: string) =>
  kind(() => z.enum(values))(description);

const parent = () => flag('The commit just before that one');

const describedPoint = lazily(() =>
  z.discriminatedUnion('by', [
    z.strictObject({ by: z.literal('revision'), text: words() }),
    z.strictObject({
      by: z.literal('position'),
      back: z.int().nonnegative().describe('0 is the last commit'),
      pushed: flag('Count back from the newest commit that is pushed'),
    }),
    z.strictObject({ by: z.literal('root') }),
    z
      .strictObject({ by: z.literal('oldest'), later: number('So many commits after it'), parent: parent() })
      .describe("The first of the branch's own commits"),
    z.strictObject({ by: z.literal('time'), at: moment() }).describe('Where the branch stood then'),
    z
      .strictObject({ by: z.literal('discussed'), parent: parent() })
      .describe('The commit that the conversation last dealt with'),
    z.strictObject({
      by: z.literal('search'),
      words: phrase('Words of its message'),
      author: words().optional(),
      file: phrase('A file that it changed'),
      since: moment().optional(),
      until: moment().optional(),
      merge: z.boolean().optional(),
      newest: flag('Take the newest match without asking'),
      parent: parent(),
    }),
  ]),
);
/** One commit. Only a resolver, which has the repository, turns it into an id. */
export type Point = z.infer<ReturnType<typeof describedPoint>>;

/** An id, a branch, a tag, or git's own syntax such as HEAD~2. */
export const byRevision = (text: string): Point => ({ by: 'revision', text });

const pointSchema = lazily(() =>
  z
    .union([words().transform(byRevision), describedPoint()])
    .meta({ id: 'point', description: 'A commit: an id, a branch, a tag or syntax such as HEAD~2, or a description' }),
);
export const point = kind(pointSchema);

const commitSelection = lazily(() =>
  z
    .strictObject({
      named: z.array(pointSchema()).min(1).optional(),
      range: z
        .strictObject({ from: pointSchema(), to: pointSchema().optional(), inclusive: flag('Include `from` itself') })
        .optional()
        .describe('Without `to`, up to the tip'),
      all: flag('Those of this branch that the default branch lacks'),
      unpushed: flag('Only those that are not pushed'),
      pushed: flag('Only those that are pushed'),
      author: person('Only those by this name or email, or by "me"'),
      words: phrase('Only those with these words in their message'),
      file: phrase('Only those that changed this file'),
      mine: flag('They are taken to be mine; ask if one is not'),
      since: moment().optional(),
      until: moment().optional(),
      count: number('Only the newest so many'),
      several: flag('More than one, with no number given'),
      except: z.array(pointSchema()).min(1).optional(),
    })
    .refine(({ named, range }) => !(named && range), 'Give named commits or a range, not both'),
);
/** Each part narrows the others. */
export type CommitSelection = z.infer<ReturnType<typeof commitSelection>>;

const commitsSchema = lazily(() =>
  z
    .union([
      z
        .array(pointSchema())
        .min(1)
        .transform((named): CommitSelection => ({ named })),
      commitSelection(),
    ])
    .meta({ id: 'commits', description: 'A list of commits, or a selection in which each part narrows the others' }),
);
/** Always the argument `commits`. The request then takes `count` too, as short for `commits.count`. */
export const commits = kind(commitsSchema);
export const isCommitSelection = (schema: z.ZodType): boolean => innerOf(schema) === commitsSchema();

const list = lazily(() => z.array(words()).min(1));
const fileSelection = lazily(() => z.strictObject({ paths: list().optional(), except: list().optional() }));
/** Without `paths`, every file that the request can act on. */
export type FileSelection = z.infer<ReturnType<typeof fileSelection>>;

const filesSchema = lazily(() =>
  z.union([list().transform((paths): FileSelection => ({ paths })), fileSelection()]).meta({
    id: 'files',
    description: 'Paths, folders, base names or globs. An object without `paths` means every file',
  }),
);
/** Always the argument `files`. */
export const files = kind(filesSchema);

const refSelection = lazily(() => z.strictObject({ names: list().optional(), except: list().optional() }));
/** Branches or tags. Without `names`, all that the request can act on. */
export type RefSelection = z.infer<ReturnType<typeof refSelection>>;

export const refs = kind(
  lazily(() =>
    z
      .union([list().transform((names): RefSelection => ({ names })), refSelection()])
      .meta({ id: 'refs', description: 'Names or globs. An object without `names` means all of them' }),
  ),
);

const pullRequestSchema = lazily(() => z.strictObject({ number: z.int().nonnegative(), url: words().optional() }));
export type NamedPullRequest = z.infer<ReturnType<typeof pullRequestSchema>>;
export const pullRequest = kind(
  lazily(() =>
    z.union([
      z
        .int()
        .nonnegative()
        .transform((number): NamedPullRequest => ({ number })),
      pullRequestSchema(),
    ]),
  ),
);

const innerOf = (schema: z.ZodType): unknown => (schema instanceof z.ZodOptional ? schema.unwrap() : schema);
