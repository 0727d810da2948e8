// From spans that point at commits to the specs' points and selections.
import { byRevision, type CommitSelection, type Point } from '../../specs/kinds.js';
import { linkedCommit } from '../words/links.js';
import { readNumber } from '../words/numbers.js';
import { readPeriod } from '../words/times.js';
import { type LabelledSpan, PLACE_KINDS, SEARCH_KINDS } from './labels.js';

type Search = Extract<Point, { by: 'search' }>;

const isAmong = (kinds: readonly string[], { kind }: LabelledSpan): boolean => kinds.includes(kind);
export const pointsAtCommit = (span: LabelledSpan): boolean =>
  isAmong(SEARCH_KINDS, span) || isAmong(PLACE_KINDS, span);

/** An id, a branch or git's syntax, however HEAD was capitalised. */
export const revision = (typed: string): Point =>
  byRevision(linkedCommit(typed) ?? typed.replace(/^(?:orig_|fetch_)?head(?=$|[~^@])/i, (head) => head.toUpperCase()));

export function revisionRange(typed: string): NonNullable<CommitSelection['range']> {
  const [from, to] = typed.split(/\.{2,3}/);
  return { from: revision(from || 'HEAD'), to: revision(to || 'HEAD'), inclusive: false };
}

/** How many commits or stashes before the newest a span points. */
export function stepsBack({ kind, text }: LabelledSpan): number | undefined {
  if (kind === 'newest' || kind === 'previous') return kind === 'newest' ? 0 : 1;
  const number = kind === 'nth' || kind === 'ago' ? readNumber(text) : undefined;
  return number !== undefined && kind === 'nth' ? Math.max(0, number - 1) : number;
}

function placeOf(span: LabelledSpan): Point | undefined {
  if (span.kind === 'id' || span.kind === 'name') return revision(span.text);
  if (span.kind === 'root' || span.kind === 'oldest') return { by: span.kind };
  const back = stepsBack(span);
  return back === undefined ? undefined : { by: 'position', back };
}

function filterOf({ kind, text }: LabelledSpan, now: Date): Omit<Search, 'by'> | undefined {
  if (kind === 'merge') return { merge: true };
  if (kind !== 'time') return { [kind === 'touched' ? 'file' : kind]: text };
  const period = readPeriod(text, now);
  return period && { since: period.since, ...(period.until > period.since && { until: period.until }) };
}

export interface PointOptions {
  now: Date;
  /** Whether "the last" and a description are one commit, as in "the last merge", and not two. */
  joinsNewest: boolean;
}

/** The commits that spans of one role point at. Undefined where a number or a time cannot be read. */
export function pointsIn(spans: readonly LabelledSpan[], { now, joinsNewest }: PointOptions): Point[] | undefined {
  const newest =
    joinsNewest && spans.some((span) => isAmong(SEARCH_KINDS, span)) && spans.find(({ kind }) => kind === 'newest');
  const points: Point[] = [];
  let search: Search | undefined;
  for (const span of spans.filter((each) => each !== newest)) {
    const found = isAmong(SEARCH_KINDS, span) ? filterOf(span, now) : placeOf(span);
    if (!found) return undefined;
    if ('by' in found) points.push(found);
    // A second description of the same kind is of another commit.
    else if (search && !Object.keys(found).some((key) => search && key in search)) Object.assign(search, found);
    else {
      search = { by: 'search', ...found, ...(newest && { newest: true }) };
      points.push(search);
    }
  }
  return points;
}

/** The one point in history that spans give. A time alone is where the branch stood then. */
export function pointIn(spans: readonly LabelledSpan[], options: PointOptions): Point | undefined {
  const [only, second] = spans;
  if (only?.kind === 'time' && !second) {
    const period = readPeriod(only.text, options.now);
    return period && { by: 'time', at: only.role === 'before' ? period.since : period.at };
  }
  const [point, other] = pointsIn(spans, { ...options, joinsNewest: true }) ?? [];
  if (!point || other) return undefined;
  return spans.some(({ role }) => role === 'before') ? parentOf(point) : point;
}

function parentOf(point: Point): Point | undefined {
  if (point.by === 'revision') return byRevision(`${point.text}^`);
  if (point.by === 'position') return { ...point, back: point.back + 1 };
  return point.by === 'root' || point.by === 'time' ? undefined : { ...point, parent: true };
}
