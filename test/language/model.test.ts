import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { choicesOf, KINDS, ROLES, TALK } from '../../src/language/labels/labels.js';
import { score } from '../../src/language/network/network.js';
import { trainedWeights } from '../../src/language/network/weights.js';
import { packagePath } from '../../src/package-root.js';
import { type RequestName, SPECS } from '../../src/specs/specs.js';
import { type Example, exampleOf } from '../../training/example.js';
import { faultsIn } from '../../training/faults.js';
import { bareLines, LANGUAGES, parseLine, textOf, writtenLines } from '../../training/lines.js';
import { SAMPLES } from '../../training/samples.js';
import { sentencesIn } from '../sentences/judge.js';

const { header } = trainedWeights();
const written = writtenLines();

test('the weights are under 10 MB', () => {
  expect(statSync(packagePath('data', 'parser.bin')).size).toBeLessThan(10_000_000);
});

test('the weights know every request and choice of the specs, and no other; `npm run train` makes it so', () => {
  expect(header.steps).toEqual([...SPECS.map(({ name }) => name), ...TALK, 'revise']);
  const pairs = (choices: [string, readonly string[]][]) =>
    new Set(choices.flatMap(([key, values]) => values.filter(Boolean).map((value) => `${key}=${value}`)));
  expect(pairs(header.choices)).toEqual(pairs(SPECS.flatMap(({ name }) => Object.entries(choicesOf(name)))));
});

test('every label that the weights can give is one that some request takes or asks about', () => {
  const used = new Set(
    written.flatMap((line) =>
      parseLine(line.written).steps.flatMap(({ pieces }) => pieces.map(({ kind, role }) => `${kind} ${role}`)),
    ),
  );
  for (const label of header.labels.slice(1)) {
    expect([KINDS, ROLES]).toEqual(label.split(' ').map((part) => expect.arrayContaining([part])));
    expect(used).toContain(label);
  }
});

test.each(SAMPLES.map((line, index) => [line, index] as const))(
  'the forward pass agrees with PyTorch: %s',
  async (line, index) => {
    const stored = JSON.parse(readFileSync(packagePath('test', 'language', 'pytorch-scores.json'), 'utf8'))[index];
    const { positions, targets, steps } = exampleOf(parseLine(line), {}) as Example;
    const scores = await score(trainedWeights(), positions);
    const parts = steps.map(({ name }, number) => {
      const isOwn = ({ step }: { step: number }) => step === number;
      const step = scores.step(targets.findIndex(isOwn), targets.findLastIndex(isOwn) + 1);
      return { ...step, ...step.given(header.steps.indexOf(name as RequestName)) };
    });
    const firstValues = header.choices.map((_, i) => header.choices.slice(0, i).flatMap(([, values]) => values).length);
    const own = {
      starts: scores.starts,
      opens: scores.opens,
      labels: parts.flatMap(({ labels }) => labels.flatMap((ofToken) => [...ofToken.subarray(0, 3)])),
      names: parts.flatMap(({ names }) => [...names]),
      votes: parts.flatMap(({ votes }) => [...votes.subarray(0, 8)]),
      choices: parts.flatMap(({ choices }) => firstValues.map((place) => choices[place] as number)),
    };
    for (const [name, values] of Object.entries(own)) {
      expect(values).toHaveLength(stored[name].length);
      // PyTorch's weights are whole, and these are rounded to a byte.
      expect(Math.max(...values.map((value, i) => Math.abs(value - stored[name][i]))), name).toBeLessThan(0.3);
    }
  },
);

test('the specs allow every labelled line', () => {
  expect(written.flatMap((line) => faultsIn(line).map((fault) => `${line.file}:${line.number}: ${fault}`))).toEqual([]);
});

test.each([
  ['push [a.js|file]', /must start with a request/],
  ['shove: it', /no request shove/],
  ['push: [a.js|file]', /cannot take/],
  ['push: [a|thing]', /no label/],
  ['push changes=staged: it', /no choice changes=staged/],
  ['revise: [3|count]', /needs \(after/],
])('the line "%s" is refused', (line, fault) => {
  expect(faultsIn({ written: line })).toEqual([expect.stringMatching(fault)]);
});

test.each(['english', ...LANGUAGES])('every request has at least 20 labelled lines in %s', (language) => {
  const names = written
    .filter((line) => line.language === language)
    .flatMap((line) => parseLine(line.written).steps.map(({ name }) => name));
  expect(SPECS.map(({ name }) => name).filter((name) => names.filter((each) => each === name).length < 20)).toEqual([]);
});

// Two writers will both come up with "undo the last commit", so only longer sentences count. Three characters of Chinese or
// Japanese are about a word.
test('no test sentence of more than six words is trained on', () => {
  const words = (text: string) => text.toLowerCase().match(/[\p{sc=Latin}\d]+|\p{L}{1,3}/gu) ?? [];
  const lines = [...written.map((line) => parseLine(line.written)), ...bareLines()];
  const trained = new Set(
    lines.map(({ steps }) => words(steps.map(({ pieces }) => textOf(pieces)).join(' ')).join(' ')),
  );
  const tested = sentencesIn(packagePath('test', 'sentences', 'sentences.jsonl')).map(({ say }) => words(say));
  expect(
    tested
      .filter(({ length }) => length > 6)
      .map((each) => each.join(' '))
      .filter((text) => trained.has(text)),
  ).toEqual([]);
});
