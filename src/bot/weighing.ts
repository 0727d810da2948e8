// Decides between close readings. Those that come to the same plan add up, and one that the repository rules out loses.
import type { Gloss, Reading } from '../language/understanding.js';
import type { Trial } from './trial.js';

/** How sure we must be. It takes more to throw something away than to answer. */
const NEEDED: Record<Trial['kind'], number> = { loss: 0.65, plan: 0.6, answer: 0.5, question: 0.45, impossible: 0.6 };
/** What is left of a reading's probability once the repository rules it out, or has to ask about it. */
const IF_IMPOSSIBLE = 0.1;
const IF_ASKED = 0.6;
/** Words that fit no argument in one reading, and are accounted for in another, were most likely mislabelled. */
const IF_UNPLACED = 0.4;
/** Many of the readings too unlikely to try would be impossible, or come to the same. */
const IF_UNTRIED = 0.4;

/** A second file or name may be the first said again, or only background. A second limit never is. */
const isEcho = ({ meaning, limits }: Gloss, { glosses = [] }: Reading): boolean =>
  !limits && glosses.some((own) => own.meaning === meaning);

/** A limit or a step that cannot be met must not make the same request without it look right. */
function accountsFor(reading: Reading, rival: Reading): boolean {
  const own = (reading.glosses ?? []).map(({ words }) => words).join(' ');
  const isTaken = (gloss: Gloss): boolean => gloss.words.split(' ').some((word) => own.includes(word));
  const requestsIn = ({ steps }: Reading): number => new Set(steps.map(({ name }) => name)).size;
  return (
    requestsIn(reading) >= requestsIn(rival) &&
    (rival.glosses ?? []).every((gloss) => isTaken(gloss) || isEcho(gloss, reading))
  );
}

function weightAgainst(candidate: Trial, { kind, reading }: Trial): number {
  if (candidate.kind === 'impossible' || !accountsFor(candidate.reading, reading)) return reading.probability;
  if (kind === 'impossible') return reading.probability * IF_IMPOSSIBLE;
  if (kind !== 'question' || candidate.kind === 'question') return reading.probability;
  return reading.probability * (reading.unclear.length > 0 ? IF_UNPLACED : IF_ASKED);
}

/** A wrong answer or refusal changes nothing, so those of one kind do not count against each other. */
const agrees = (a: Trial, b: Trial): boolean =>
  a.effect === b.effect || (a.kind === b.kind && (a.kind === 'answer' || a.kind === 'impossible'));

const total = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** `untriedWeight` is what the readings that were not tried count for against it. */
function isSure(candidate: Trial, trials: readonly Trial[], untriedWeight: number): boolean {
  const untried = untriedWeight * Math.max(0, 1 - total(trials.map(({ reading }) => reading.probability)));
  const backing = total(trials.filter((each) => agrees(candidate, each)).map(({ reading }) => reading.probability));
  const against = total(
    trials.filter((each) => !agrees(candidate, each)).map((rival) => weightAgainst(candidate, rival)),
  );
  return backing / (backing + against + untried) >= NEEDED[candidate.kind];
}

/** Whether the likeliest reading wins whatever the rest would come to. `trials` are the likeliest first. */
export function isSettled(trials: readonly Trial[]): boolean {
  const [first] = trials;
  return first !== undefined && first.kind !== 'impossible' && isSure(first, trials, 1);
}

/** The reading to act on, or undefined where the user must be asked. */
export function surest(trials: readonly Trial[]): Trial | undefined {
  const sure = trials.filter((trial) => isSure(trial, trials, IF_UNTRIED));
  return sure.find(({ kind }) => kind !== 'impossible') ?? sure[0];
}
