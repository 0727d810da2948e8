import type { CommitSelection, Point } from '../../specs/kinds.js';
import { compact } from '../../text/compact.js';
import { readNumber } from '../words/numbers.js';
import { type Period, readPeriod } from '../words/times.js';
import { type Choices, COMMIT_CHOICES, type LabelledSpan } from './labels.js';
import { type PointOptions, pointIn, pointsAtCommit, pointsIn, revisionRange } from './points.js';
import type { Unplaced } from './unplaced.js';

const MOST_LISTED = 100;

export const isPoint = (span: LabelledSpan): boolean => pointsAtCommit(span) || span.kind === 'name';

/** "Yesterday", "since Monday", "until noon". */
export function periodIn(spans: Unplaced, now: Date, during: boolean): { since?: string; until?: string } {
  const read = (text: string): Period | undefined => readPeriod(text, now);
  const within = during ? spans.one('time', 'do', read) : undefined;
  const from = spans.one('time', 'after', read) ?? spans.one('time', 'start', read) ?? within;
  const isMoment = within?.until === within?.since;
  return { since: from?.since, until: spans.one('time', 'end', read)?.until ?? (isMoment ? undefined : within?.until) };
}

function rangeIn(spans: Unplaced, options: PointOptions): CommitSelection['range'] {
  const typed = spans.one('id', 'do', (text) => (text.includes('..') ? revisionRange(text) : undefined));
  if (typed) return typed;
  const point = (role: 'after' | 'start' | 'end'): Point | undefined =>
    spans.take(isPoint, [role], (found) => pointIn(found, options));
  const after = point('after');
  const from = after ?? point('start');
  if (from) return compact({ from, to: point('end'), inclusive: !after });
  // "Everything back to X" names only the far end.
  const end = point('end');
  return end && { from: end, inclusive: true };
}

function exceptionsIn(spans: Unplaced, options: PointOptions): Point[] | undefined {
  const count = spans.one('count', 'keep', (text) => {
    const number = readNumber(text);
    return number && number <= MOST_LISTED ? number : undefined;
  });
  const points = [
    ...Array.from({ length: count ?? 0 }, (_, back): Point => ({ by: 'position', back })),
    ...(spans.take(pointsAtCommit, ['keep'], (found) => pointsIn(found, options)) ?? []),
  ];
  return points.length > 0 ? points : undefined;
}

/** The commits that a step's spans and choices select. `lists` is for a request that shows every match. */
export function selectionIn(
  spans: Unplaced,
  choices: Choices,
  options: PointOptions & { lists: boolean },
): CommitSelection | undefined {
  const flags = Object.fromEntries(COMMIT_CHOICES.flatMap((key) => (choices[key] ? [[key, true]] : [])));
  const { mine, all, unpushed, pushed, several }: CommitSelection = flags;
  const counting = spans.spans.filter(({ kind, role }) => kind === 'count' && role === 'do');
  const count = spans.one('count', 'do', readNumber);
  const period = periodIn(spans, options.now, false);
  const range = rangeIn(spans, options);
  const except = exceptionsIn(spans, options);
  const isMany = options.lists || (count ?? range ?? all ?? unpushed ?? several ?? period.since) !== undefined;
  // "The last three" is a count, and says nothing more of the newest.
  if (count !== undefined) spans.texts('newest');
  const points = spans.take(pointsAtCommit, ['do'], (found) => pointsIn(found, options)) ?? [];
  const [only, second] = points;
  const isFilter =
    only?.by === 'search' && !second && !only.merge && !only.newest && (isMany || !(only.words ?? only.file));
  if (only?.by === 'oldest' && !second && count && count <= MOST_LISTED && !range)
    return compact({ named: Array.from({ length: count }, (_, later): Point => ({ by: 'oldest', later })), except });
  if (only && !isFilter) {
    // "Both commits, X and Y" only counts them again. Any other number says something that the list does not.
    if (count !== undefined && count !== points.length) spans.spans.push(...counting);
    const named = points.map((point) => (pushed && point.by === 'position' ? { ...point, pushed } : point));
    // "X and all that came after it" names the start of its own range.
    if (range && !second && JSON.stringify(range.from) === JSON.stringify(only))
      return compact({ range: { ...range, inclusive: true }, except });
    const isLast = !second && only.by === 'position' && only.back === 0;
    if (isLast && !range) return compact({ count: 1, mine, pushed, except, ...period });
    return compact({ named, range, except, ...period });
  }
  const { words, author, file, since = period.since, until = period.until } = isFilter ? only : ({} as CommitSelection);
  const vague = count === undefined && !range && { all: unpushed ? undefined : all, unpushed, several };
  return compact({
    ...vague,
    range,
    count,
    pushed,
    mine: author ? undefined : mine,
    words,
    author,
    file,
    since,
    until,
    except,
  });
}
