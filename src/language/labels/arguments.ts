// From a labelled step to its request's arguments. It goes by the arguments' names, which mean the same in every spec.
import type { RefSelection } from '../../specs/kinds.js';
import type { RequestName } from '../../specs/specs.js';
import { compact } from '../../text/compact.js';
import type { LanguageContext, Spared } from '../understanding.js';
import { linkedPullRequest } from '../words/links.js';
import { readNumber } from '../words/numbers.js';
import { argumentsOf, type Choices, type LabelledSpan, type LabelledStep, type Role } from './labels.js';
import { type PointOptions, pointIn, pointsAtCommit, stepsBack } from './points.js';
import { isPoint, periodIn, selectionIn } from './selection.js';
import { Unplaced } from './unplaced.js';

export interface Filled {
  args: Record<string, unknown>;
  spared: Spared;
  unplaced: LabelledSpan[];
}

interface Source extends PointOptions {
  spans: Unplaced;
  choices: Choices;
  takes: Record<string, unknown>;
  context: LanguageContext;
}

/** The requests that make sense when repeated for a list of names. */
const FOR_EACH_NAME: RequestName[] = [
  'push',
  'pull',
  'merge',
  'rebase',
  'cherry_pick',
  'create_branch',
  'create_tag',
  'recover',
];

const isFile = ({ kind }: LabelledSpan): boolean => kind === 'file' || kind === 'files';
const isName = ({ kind }: LabelledSpan): boolean => kind === 'name' || kind === 'id';

const point =
  (...roles: Role[]) =>
  (source: Source): unknown =>
    source.spans.take(isPoint, roles, (found) => pointIn(found, source));

function refs({ spans, choices }: Source): RefSelection | undefined {
  // "Those that start with fix/" is a pattern.
  const names = (role: Role): string[] | undefined =>
    spans.texts('name', role)?.map((name) => name.replace(/[/_-]$/, '$&*'));
  return compact({ names: names('do'), except: names('keep') }) ?? (choices.all ? {} : undefined);
}

function number({ spans, takes, context }: Source): number | undefined {
  const given = spans.one('number', 'do', readNumber);
  if (given !== undefined || !takes.stashAction) return given;
  const oldest = Math.max(0, (context.stashes?.length ?? 0) - 1);
  return spans.take(
    (span) => span.kind === 'oldest' || stepsBack(span) !== undefined,
    ['do'],
    ([span, other]) => (span && !other ? (stepsBack(span) ?? oldest) : undefined),
  );
}

function lines({ spans }: Source): { firstLine?: number; lastLine?: number } | undefined {
  return spans.take('line', ['do', 'start', 'end'], (found) => {
    const numbers = found.flatMap(({ text }) => text.match(/\d+/g)?.map(Number) ?? readNumber(text) ?? []);
    return numbers.length > 0 ? { firstLine: Math.min(...numbers), lastLine: Math.max(...numbers) } : undefined;
  });
}

/** How each argument is read. An earlier one has the first claim on a span. */
const READERS: Record<string, (source: Source) => unknown> = {
  files: ({ spans, choices, takes }) =>
    compact({ paths: spans.texts(isFile), except: spans.texts(isFile, 'keep') }) ??
    (choices.all && !takes.commits && !takes.all ? {} : undefined),
  branches: refs,
  tags: (source) => (source.takes.where && !source.takes.merged ? refs(source) : undefined),
  tag: ({ spans, choices }) => (choices.lost === 'tag' ? spans.text('name') : undefined),
  branch: ({ spans }) => spans.text('name'),
  source: ({ spans }) => spans.text(isName, 'from'),
  target: ({ spans }) => spans.text(isName, 'to'),
  side: ({ spans }) => spans.text('name', 'from'),
  newName: ({ spans }) => spans.text('name', 'new'),
  author: ({ spans }) => spans.text('author', 'new'),
  remote: ({ spans }) => spans.text('remote'),
  value: ({ spans }) => spans.text('value'),
  search: ({ spans }) => spans.text('words'),
  message: ({ spans, takes }) => spans.text(takes.stashAction ? 'words' : 'message'),
  pullRequest: ({ spans }) => spans.one('pr', 'do', pullRequestIn),
  number,
  parts: ({ spans }) => spans.one('number', 'do', readNumber),
  count: ({ spans }) => spans.one('count', 'do', readNumber),
  from: point('from', 'before'),
  to: point('to'),
  good: point('good', 'before'),
  bad: point('bad'),
  at: point('at', 'before'),
  commit: (source) => source.spans.take(pointsAtCommit, ['do'], (found) => pointIn(found, source)),
  commits: (source) => selectionIn(source.spans, source.choices, { ...source, lists: 'search' in source.takes }),
};

export function pullRequestIn(text: string): { number: number; url?: string } | undefined {
  const given = readNumber(text);
  return linkedPullRequest(text) ?? (given === undefined ? undefined : { number: given });
}

/** A tag with no role is a commit where the request acts on commits, and a request with a `target` leaves its `branch`. */
function withUsualRoles(
  spans: readonly LabelledSpan[],
  takes: Source['takes'],
  context: LanguageContext,
): LabelledSpan[] {
  return spans.map((span) => {
    if (span.kind !== 'name') return span;
    const isTag = context.tags?.includes(span.text) && !context.branches?.includes(span.text);
    if (span.role === 'do' && (takes.tags ? takes.commit : isTag && takes.commits && !takes.search))
      return { ...span, kind: 'id' };
    const leavesBranch = takes.commits && takes.target && takes.newName;
    return span.role === 'from' && leavesBranch ? { ...span, role: 'do' } : span;
  });
}

export function fillArguments(
  name: RequestName,
  { spans: given, choices }: Omit<LabelledStep, 'name'>,
  context: LanguageContext,
  joinsNewest = true,
): Filled {
  const takes = argumentsOf(name);
  const spans = new Unplaced(withUsualRoles(given, takes, context));
  const source = { spans, choices, takes, context, joinsNewest, now: context.now ?? new Date() };
  const chosen = Object.entries(choices).flatMap(([key, value]) =>
    key in takes ? [[key, value === 'true' || (value !== 'false' && value)]] : [],
  );
  const args: Record<string, unknown> = {
    ...Object.fromEntries(chosen),
    ...(takes.since && periodIn(spans, source.now, true)),
    ...(takes.firstLine && lines(source)),
  };
  for (const [key, read] of Object.entries(READERS)) if (key in takes) args[key] = read(source) ?? args[key];
  const spared = {
    files: spans.texts(isFile, 'keep'),
    names: spans.texts('name', 'keep'),
    remote: choices.push === 'false' || undefined,
  };
  return { args: compact(args) ?? {}, spared: compact(spared) ?? {}, unplaced: spans.spans };
}

/** "Push a and b" is one push for each, since a push takes one name. Any other step comes back alone. */
export function oneForEachName(name: RequestName, step: LabelledStep, context: LanguageContext): LabelledStep[] {
  if (step.spans.filter(({ kind }) => kind === 'name').length < 2) return [step];
  const names = fillArguments(name, step, context).unplaced.filter(({ kind }) => kind === 'name');
  const listed = step.spans.filter((span) => names.some(({ text }) => text === span.text));
  if (!FOR_EACH_NAME.includes(name) || listed.length < 2 || listed.some(({ role }) => role !== listed[0]?.role))
    return [step];
  const shared = step.spans.filter((span) => !listed.includes(span));
  return listed.map((span) => ({ ...step, spans: [...shared, span] }));
}
