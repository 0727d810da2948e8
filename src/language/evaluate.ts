// Measures the grammar and the classifier together. Usage: node dist/src/language/evaluate.js [--misses]
import { createHash } from 'node:crypto';
import { drawnExamples, type Example, writtenExamples } from './classifier/examples.js';
import { fit } from './classifier/fit.js';
import { understand } from './understand.js';

const FOLDS = 5;
/** One line in six is held out. Its text alone decides, so adding lines never moves another across. */
const BUCKETS = FOLDS + 1;

interface Outcome extends Example {
  guesses: string[];
  sure: boolean;
}

function bucketOf({ text }: Example): number {
  return createHash('sha256').update(text).digest().readUInt32BE() % BUCKETS;
}

function trial(examples: readonly Example[], bucket: number): Outcome[] {
  const model = fit([...examples.filter((example) => bucketOf(example) !== bucket), ...drawnExamples()]);
  return examples
    .filter((example) => bucketOf(example) === bucket)
    .map((example) => {
      const read = understand(example.text, {}, model);
      if (read.kind !== 'request') return { ...example, guesses: ['unsupported'], sure: true };
      return { ...example, guesses: [read.steps[0], ...read.alternatives].map(({ name }) => name), sure: read.sure };
    });
}

function share(outcomes: readonly Outcome[], counts: (outcome: Outcome) => boolean): string {
  return `${((100 * outcomes.filter(counts).length) / outcomes.length).toFixed(1)}%`;
}

const isRight = ({ guesses, intent }: Outcome): boolean => guesses[0] === intent;
const isSure = ({ sure }: Outcome): boolean => sure;

function summary(outcomes: readonly Outcome[]): string {
  return [
    `${outcomes.length} lines`,
    `first guess ${share(outcomes, isRight)}`,
    `first three ${share(outcomes, ({ guesses, intent }) => guesses.slice(0, 3).includes(intent))}`,
    `sure ${share(outcomes, isSure)}`,
    `right when sure ${share(outcomes.filter(isSure), isRight)}`,
  ].join(', ');
}

const examples = writtenExamples();
const development = examples.filter((example) => bucketOf(example) < FOLDS);
const validated = Array.from({ length: FOLDS }, (_, fold) => trial(development, fold)).flat();
// The held-out misses are never printed, so that nothing can be tuned on them.
for (const miss of process.argv.includes('--misses') ? validated.filter((outcome) => !isRight(outcome)) : []) {
  console.log(`${miss.guesses[0]}${miss.sure ? '' : '?'}, wanted ${miss.intent}: ${miss.text}`);
}
console.log(`Cross-validation: ${summary(validated)}`);
console.log(`Held out: ${summary(trial(examples, FOLDS))}`);
