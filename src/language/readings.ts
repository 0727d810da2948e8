// From the model's labellings to readings, whose steps the specs accept.
import { checkedStep } from '../specs/schemas.js';
import type { RequestName, RequestStep } from '../specs/specs.js';
import { compact } from '../text/compact.js';
import { readTypedStep } from './commands/typed.js';
import { fillArguments, oneForEachName, pullRequestIn } from './labels/arguments.js';
import { glossOf } from './labels/glosses.js';
import { withKnownNames } from './labels/known-names.js';
import { isTalk, type LabelledSpan } from './labels/labels.js';
import { type OpenStep, withReferences } from './labels/references.js';
import { revisedArguments } from './labels/revision.js';
import type { FoundStep } from './network/decode.js';
import type { Option } from './network/options.js';
import type { LanguageContext, Reading, Spared } from './understanding.js';

interface FilledStep extends OpenStep {
  spared: Spared;
  unplaced: LabelledSpan[];
  unclear: string[];
}

function inRunningOrder(steps: readonly FoundStep[]): FoundStep[] {
  const ordered: FoundStep[] = [];
  for (const step of steps)
    ordered.splice(step.choices.first ? Math.max(0, ordered.length - 1) : ordered.length, 0, step);
  return ordered;
}

function unreadIn({ name, spans, choices, text }: FoundStep): string[] {
  // A follow-up that changes nothing was not understood.
  if (name === 'revise' && spans.length === 0 && Object.keys(choices).every((key) => key === 'instead'))
    return [text.trim()];
  return spans.some((span) => span.isOfShortenedPaste && span.kind === 'file')
    ? ['the long list of files that you pasted']
    : [];
}

/** To undo a merge that is still paused is to abort it. */
function givenPause(step: FoundStep, { inProgress }: LanguageContext): FoundStep {
  const { operation } = step.choices;
  const isPaused =
    inProgress && (operation === inProgress || (operation === 'pull' && ['merge', 'rebase'].includes(inProgress)));
  return step.name === 'undo_operation' && isPaused ? { ...step, name: 'abort_operation', spans: [] } : step;
}

function fill(found: FoundStep, context: LanguageContext, joinsNewest: boolean): FilledStep[] {
  const { pending } = context;
  const request = (found.name === 'revise' ? pending?.name : found.name) as RequestName;
  // What is lost is not among the names that the repository has.
  const spans = request === 'recover' ? found.spans : withKnownNames(found.spans, context);
  return oneForEachName(request, { ...found, spans }, context).map((step) => {
    const { args, spared, unplaced } = fillArguments(request, step, context, joinsNewest);
    return {
      name: request,
      args: found.name === 'revise' && pending ? revisedArguments(pending, args, step.choices) : args,
      refersBack: Boolean(step.choices.same),
      spared,
      unplaced,
      unclear: unreadIn(found),
    };
  });
}

/** "Stash, then git reset --hard": a step that is typed out is read exactly. */
function typedOrFilled(
  found: FoundStep,
  isAlone: boolean,
  context: LanguageContext,
  joinsNewest: boolean,
): FilledStep[] {
  const typed = isAlone ? undefined : readTypedStep(found.text, context);
  return typed
    ? [{ ...typed.step, unclear: typed.unclear, refersBack: false, spared: {}, unplaced: [] }]
    : fill(found, context, joinsNewest);
}

function sparedIn(steps: readonly FilledStep[]): Spared | undefined {
  const all = (key: 'files' | 'names'): string[] | undefined => {
    const names = steps.flatMap(({ spared }) => spared[key] ?? []);
    return names.length > 0 ? names : undefined;
  };
  // "Push main, but only commit on topic" holds no more than that one step back.
  const remote =
    steps.some(({ spared }) => spared.remote) && steps.every(({ name, spared }) => name !== 'push' || spared.remote);
  return compact({ files: all('files'), names: all('names'), remote: remote || undefined });
}

function strayPullRequestIn(steps: readonly FilledStep[]): Reading['strayPullRequest'] {
  const [stray] = steps.flatMap(({ args, unplaced }, step) => {
    const pullRequest = pullRequestIn(unplaced.find(({ kind }) => kind === 'pr')?.text ?? '');
    const isSecond = unplaced.filter(({ kind }) => kind === 'pr').length > 1;
    return pullRequest && !isSecond ? { ...pullRequest, step, target: args.target as string | undefined } : [];
  });
  return stray;
}

function readingOf(
  labelling: readonly FoundStep[],
  context: LanguageContext,
  joinsNewest: boolean,
): Omit<Reading, 'probability'> | undefined {
  // Thanks or a "no" beside a request is only politeness, or the start of a correction.
  const found = inRunningOrder(labelling.filter(({ name }) => !isTalk(name)).map((step) => givenPause(step, context)));
  if (found.length === 0 || found.slice(1).some(({ name }) => name === 'revise')) return undefined;
  const filled = found.flatMap((step) => typedOrFilled(step, found.length === 1, context, joinsNewest));
  const isUnsupported = (step: FilledStep): boolean => step.name === 'unsupported';
  const isPartlyUnsupported = filled.some(isUnsupported) && !filled.every(isUnsupported);
  const supported = isPartlyUnsupported ? filled.filter((step) => !isUnsupported(step)) : filled;
  let steps: RequestStep[];
  try {
    steps = withReferences(supported, context).map(checkedStep);
  } catch {
    // The specs do not allow these arguments together, so it is no reading.
    return undefined;
  }
  const spans = found.flatMap((step) => step.spans);
  return {
    steps,
    revises: found[0]?.name === 'revise' || undefined,
    unclear: [
      ...supported.flatMap(({ unplaced, unclear }) => [...unplaced.map(({ text }) => text), ...unclear]),
      ...found.flatMap(({ name, text }) => (isPartlyUnsupported && name === 'unsupported' ? text.trim() : [])),
    ],
    spared: sparedIn(supported),
    groups: spans.flatMap(({ text, kind, role }) =>
      kind === 'files' || (kind === 'file' && role === 'keep') ? text : [],
    ),
    strayPullRequest: strayPullRequestIn(supported),
    glosses: spans.map(glossOf),
  };
}

/** "The last commit about tax" is one commit, and "the last commit and the tax one" are two. The repository may show that it is all the same. */
function waysToJoin(steps: readonly FoundStep[]): boolean[] {
  const doubtful = steps.find(({ spans }) =>
    spans.some(
      (newest) => newest.kind === 'newest' && spans.some(({ kind, role }) => kind === 'words' && role === newest.role),
    ),
  );
  if (!doubtful || doubtful.name === 'unstash') return [true];
  return doubtful.name === 'squash' || doubtful.name === 'reorder_commits' ? [false] : [true, false];
}

/** The likeliest first. Labellings that come to the same reading add up. */
export function readingsOf(labellings: readonly Option<FoundStep[]>[], context: LanguageContext): Reading[] {
  const readings = new Map<string, Reading>();
  for (const { value: steps, probability } of labellings) {
    const ways = waysToJoin(steps);
    for (const reading of ways.flatMap((joins) => readingOf(steps, context, joins) ?? [])) {
      const key = JSON.stringify([reading.steps, reading.unclear, reading.spared]);
      const known = readings.get(key) ?? { ...reading, probability: 0 };
      known.probability += probability / ways.length;
      readings.set(key, known);
    }
  }
  return [...readings.values()].sort((a, b) => b.probability - a.probability);
}
