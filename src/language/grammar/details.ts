import { type Intent, type IntentName, intentSchema } from '../intent.js';
import type { Sentence } from '../reading/token.js';
import { negatedSpans } from './clauses.js';
import { type DetailRule, detailRules } from './detail-rules.js';
import { type Match, matchAt, SKIPPED, type Span } from './match.js';
import { storyEnd } from './story.js';
import { capturedValue } from './values.js';

export interface Reading {
  intent: Intent;
  /** The positions of the tokens that some rule accounted for. */
  understood: ReadonlySet<number>;
}

const LISTS = new Set(['commits', 'files', 'names', 'except']);

/** "All the changes in app.js" is about that file only. */
const NARROWER_THAN_ALL = ['files', 'count', 'range', 'unpushed', 'merged', 'since', 'names'];

function positions({ start, end }: Span): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

/** The details found so far. A token gives at most one of them, and the first rule to give a detail wins. */
class Findings {
  readonly understood = new Set<number>();
  private readonly taken = new Set<number>();
  private readonly closed = new Set<string>();
  private readonly values = new Map<string, unknown>();

  constructor(
    private readonly sentence: Sentence,
    private readonly now: Date,
  ) {}

  private isOpenList(key: string): boolean {
    return LISTS.has(key) && !this.closed.has(key);
  }

  /** From here on, the lists that were found take no more items. */
  closeLists(): void {
    for (const key of this.values.keys()) this.closed.add(key);
  }

  /** Records a match, unless it contradicts what is already known. */
  accept(rule: DetailRule, match: Match): boolean {
    const own = match.captures.filter(({ key, start, end }) => !key.startsWith('.') && end > start);
    const clashes =
      own.some((capture) => this.values.has(capture.key) && !this.isOpenList(capture.key)) ||
      own.some((capture) => positions(capture).some((index) => this.taken.has(index))) ||
      rule.sets.some(([key, value]) => (this.values.get(key) ?? value) !== value);
    if (clashes) return false;
    const { sentence, now } = this;
    const read = own
      .filter(({ key }) => key !== 'aside')
      .map((capture): [string, unknown] => [
        capture.key,
        capturedValue({ sentence, capture, all: match.captures, now }),
      ]);
    if (read.some(([, value]) => value === undefined)) return false;

    for (const [key, value] of [...read, ...rule.sets]) {
      this.values.set(key, LISTS.has(key) ? [this.values.get(key) ?? [], value].flat() : value);
    }
    for (const index of own.flatMap(positions)) this.taken.add(index);
    const skipped = match.captures.filter(({ key }) => key === SKIPPED).flatMap(positions);
    for (const index of positions(match)) if (!skipped.includes(index)) this.understood.add(index);
    return true;
  }

  /** Keys such as `range.from` become nested objects. */
  details(): Record<string, unknown> {
    const details: Record<string, unknown> = {};
    for (const [path, value] of this.values) {
      const [key = path, inner] = path.split('.');
      details[key] = inner ? Object.assign({}, details[key], { [inner]: value }) : value;
    }
    return details;
  }
}

/** Reads the details that a sentence gives for one intent. Rules of `also` are tried along with the intent's own. */
export function readDetails(name: IntentName, sentence: Sentence, now: Date, also: string = name): Reading {
  const { tokens } = sentence;
  const findings = new Findings(sentence, now);
  // Inside "don't throw them away" or "except the login one", only a rule that starts at the first word may match.
  const negated = new Set(
    negatedSpans(tokens, 'FORBIDDING|EXCEPT').flatMap(({ start, end }) => positions({ start: start + 1, end })),
  );
  const rules = detailRules().filter(({ intents }) => intents.has(name) || intents.has(also));
  const readSpan = ({ start, end }: Span): void => {
    for (const rule of rules) {
      for (let index = start; index < end; index++) {
        if (negated.has(index)) continue;
        const match = matchAt(rule.pattern, tokens, index, (candidate) => findings.accept(rule, candidate));
        if (match) index = Math.max(index, match.end - 1);
      }
    }
  };
  // The command speaks first, and the story before it gives only what the command left unsaid.
  const command = storyEnd(tokens);
  readSpan({ start: command, end: tokens.length });
  findings.closeLists();
  readSpan({ start: 0, end: command });
  const details = findings.details();
  if (name !== 'log' && NARROWER_THAN_ALL.some((key) => key in details)) delete details.all;
  const checked = intentSchema.safeParse({ name, ...details }, { jitless: true });
  // Details that do not fit the schema count as not understood, so that the user is asked about them.
  return checked.success
    ? { intent: checked.data, understood: findings.understood }
    : { intent: { name }, understood: new Set() };
}
