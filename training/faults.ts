import { fillArguments, oneForEachName } from '../src/language/labels/arguments.js';
import {
  choicesOf,
  isTalk,
  KINDS,
  type LabelledSpan,
  type LabelledStep,
  ROLES,
} from '../src/language/labels/labels.js';
import { checkedStep } from '../src/specs/schemas.js';
import { isRequestName } from '../src/specs/specs.js';
import { type Line, parseLine, type Step, textOf, type WrittenLine } from './lines.js';

const SITUATIONS = [undefined, 'paused', 'bisecting', 'shown'];
/** Kinds that may go with any request, because one that cannot take them asks or refuses. */
const ASKED_ABOUT = ['condition', 'part', 'pr', 'time'];

function faultsInStep({ name, choices, pieces }: Step, { pending }: Line): string[] {
  const spans = pieces.filter(({ kind, role }) => kind && role !== 'aside') as LabelledSpan[];
  const unknown = pieces.filter(
    ({ kind, role }) => kind && !(KINDS.includes(kind) && (role === 'aside' || ROLES.some((each) => each === role))),
  );
  if (unknown.length > 0) return unknown.map(({ kind, role }) => `there is no label "${kind} ${role}"`);
  if (/\|[a-z ]+\]|(?<!>)>> \w/.test(textOf(pieces))) return ['a span or a step is not written as the guide says'];
  if (isTalk(name) || name === 'story')
    return spans.length + Object.keys(choices).length > 0 ? [`${name} takes no spans or choices`] : [];
  const request = name === 'revise' ? pending : name;
  if (!request || !isRequestName(request))
    return [request ? `there is no request ${request}` : 'revise needs (after REQUEST)'];
  const allowed = choicesOf(request);
  const [first] = oneForEachName(request, { name, spans, choices }, {});
  const { args, unplaced } = fillArguments(request, first as LabelledStep, {});
  const faults = [
    ...Object.entries(choices).flatMap(([key, value]) =>
      allowed[key]?.includes(value) ? [] : `${request} has no choice ${key}=${value}`,
    ),
    ...unplaced
      .filter(({ kind }) => !ASKED_ABOUT.includes(kind))
      .map(({ text, kind, role }) => `${request} cannot take or read [${text}|${kind} ${role}], or has two of them`),
  ];
  if (faults.length === 0) checkedStep({ name: request, args });
  return faults;
}

/** What the format or the specs do not allow in a line. */
export function faultsIn({ written }: Pick<WrittenLine, 'written'>): string[] {
  try {
    const line = parseLine(written);
    if (!SITUATIONS.includes(line.situation) || (line.pending && !isRequestName(line.pending)))
      return ['there is no such situation'];
    return line.steps.flatMap((step) => faultsInStep(step, line));
  } catch (error) {
    return [(error as Error).message];
  }
}
