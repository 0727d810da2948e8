// Writes the examples that train.py learns from, as arrays of integers, into the folder that it is given.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { choicesOf, isTalk, type StepName, TALK } from '../src/language/labels/labels.js';
import { hashOf, spellingOf } from '../src/language/network/features.js';
import { type RequestName, SPECS } from '../src/specs/specs.js';
import { type Example, exampleOf } from './example.js';
import { faultsIn } from './faults.js';
import { bareLines, type Line, parseLine, writtenLines } from './lines.js';
import { forbidden, varied, withMoreSteps } from './multiply.js';
import { withList } from './pointing.js';
import { Pools } from './pools.js';
import { Random } from './random.js';
import { contextFor } from './repository.js';
import { SAMPLES } from './samples.js';

/** How many differently varied copies of the lines there are. The epochs take them in turn. */
const LABELLED_COPIES = 11;
const BARE_COPIES = 3;
const HELD_OUT_PERCENT = 4;
const MOST_TOKENS = 110;
/** These keep the weights under 10 MB. */
const MOST_SPELLINGS = 52_000;
const MOST_VOTES = 84_000;
const MARKS_PER_TOKEN = 13;
/** The linear model needs fewer of the copies. */
const VOTING_COPIES = 2;

/** Gives each name the next number, and counts how often it is asked for. */
class Numbering {
  readonly names: string[] = [];
  readonly uses: number[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(first: readonly string[] = ['']) {
    for (const name of first) this.of(name);
  }

  of(name: string, uses = 1): number {
    const number = this.numbers.get(name) ?? this.names.push(name) - 1;
    this.numbers.set(name, number);
    this.uses[number] = (this.uses[number] ?? 0) + uses;
    return number;
  }

  /** The hashes of the most used names, in order, and for each number its row among them. Row 0 is for the rest. */
  mostUsed(most: number, fewestUses: number): { hashes: number[]; rows: number[] } {
    const uses = (number: number): number => this.uses[number] ?? 0;
    const kept = [...this.names.keys()]
      .filter((number) => number > 0 && uses(number) >= fewestUses)
      .sort((a, b) => uses(b) - uses(a));
    const hashes = [0, ...new Set(kept.slice(0, most).map((number) => hashOf(this.names[number] ?? '')))].sort(
      (a, b) => a - b,
    );
    const rows = new Map(hashes.map((hash, row) => [hash, row]));
    return { hashes, rows: this.names.map((name) => rows.get(hashOf(name)) ?? 0) };
  }
}

const [folder = '', linesFolder] = process.argv.slice(2);
const stepNames: StepName[] = [...SPECS.map(({ name }) => name), ...TALK, 'revise'];
const [words, marks, votes, labels] = [new Numbering(), new Numbering(), new Numbering(), new Numbering()];
const choiceValues = new Map<string, string[]>();
for (const { name } of SPECS)
  for (const [key, values] of Object.entries(choicesOf(name)))
    choiceValues.set(key, [...new Set([...(choiceValues.get(key) ?? ['']), ...values])]);
const choiceKeys = [...choiceValues.keys()];

const padded = (numbers: number[], length: number): number[] => Array.from({ length }, (_, i) => numbers[i] ?? 0);
const TOKEN_WIDTH = 4 + MARKS_PER_TOKEN;

/** One row a token, a step and a sentence. train.py names their columns. */
class Table {
  readonly tokens: Int32Array[] = [];
  readonly steps: number[] = [];
  readonly sentences: number[] = [];
  /** For each step, the numbers of its distinct votes. */
  private readonly ballots: number[][] = [];

  constructor(private readonly isVoting: boolean) {}

  /** `weight` is what its words count for when the vocabulary is chosen. */
  add({ positions, targets, steps }: Example, line: Line, weight: number): void {
    const rows = new Int32Array(positions.length * TOKEN_WIDTH);
    for (const [i, position] of positions.entries()) {
      const { label = '', opens = false, step = 0 } = targets[i] ?? {};
      rows.set([words.of(position.word, weight), labels.of(label), Number(opens), step], i * TOKEN_WIDTH);
      rows.set(
        padded(
          position.marks.map((mark) => marks.of(mark)),
          MARKS_PER_TOKEN,
        ),
        i * TOKEN_WIDTH + 4,
      );
    }
    this.tokens.push(rows);
    for (const [index, { name, choices }] of steps.entries()) {
      const cast = this.isVoting ? positions.flatMap((each, i) => (targets[i]?.step === index ? each.votes : [])) : [];
      this.ballots.push([...new Set(cast)].map((vote) => votes.of(vote, weight && 1 / VOTING_COPIES)));
      const subject = name === 'revise' ? (line.pending as RequestName) : name;
      this.steps.push(stepNames.indexOf(name as StepName), stepNames.indexOf(subject as StepName));
      this.steps.push(...choiceKeys.map((key) => choiceValues.get(key)?.indexOf(choices[key] ?? '') ?? 0));
    }
    this.sentences.push(
      positions.length,
      steps.length,
      Number(line.isBare ?? false),
      Number(line.language === 'english'),
    );
  }

  write(name: string, voteRows: readonly number[]): void {
    const ballots = this.ballots.map((numbers) => [...new Set(numbers.flatMap((number) => voteRows[number] || []))]);
    writeFileSync(path.join(folder, `${name}.votes`), Int32Array.from(ballots.flat()));
    writeFileSync(path.join(folder, `${name}.ballots`), Int32Array.from(ballots.map(({ length }) => length)));
    writeFileSync(
      path.join(folder, `${name}.tokens`),
      Buffer.concat(this.tokens.map(({ buffer }) => Buffer.from(buffer))),
    );
    writeFileSync(path.join(folder, `${name}.steps`), Int32Array.from(this.steps));
    writeFileSync(path.join(folder, `${name}.sentences`), Int32Array.from(this.sentences));
  }
}

function labelledLines(): Line[] {
  const written = writtenLines(linesFolder);
  const faults = written.flatMap((line) => faultsIn(line).map((fault) => `${line.file}:${line.number}: ${fault}`));
  if (faults.length > 0) throw new Error(`Some lines are not labelled as the guide says:\n${faults.join('\n')}`);
  return written.map((line) => parseLine(line.written, line.language, line.group));
}

const isHeldOut = ({ group }: Line): boolean => hashOf(group) % 100 < HELD_OUT_PERCENT;
const isStory = ({ steps }: Line): boolean => steps[0]?.name === 'story';
const [labelled, bare] = [labelledLines(), bareLines()];
const pools = new Pools(labelled.filter((line) => !isHeldOut(line)));
const random = new Random(1);

function tableOf(lines: readonly Line[], weight: number, isVoting = true): Table {
  const table = new Table(isVoting);
  for (const line of lines) {
    const example = exampleOf(line, contextFor(line, pools, random));
    if (example && example.positions.length <= MOST_TOKENS) table.add(example, line, weight);
  }
  return table;
}

function copyOf(lines: readonly Line[]): Line[] {
  return lines.flatMap((line) => {
    const joined = random.chance(0.25) ? withMoreSteps(line, pools, random) : undefined;
    const denied = random.chance(0.1) ? forbidden(line, random) : undefined;
    const listed = random.chance(0.5) && !line.isBare ? withList(line, pools, random) : undefined;
    // A follow-up is short, and easily drowned by the full requests that share its words.
    return [line, joined, denied, listed, line.pending && line].flatMap((each) =>
      each ? varied(each, pools, random) : [],
    );
  });
}

const tables = new Map<string, Table>();
for (const [kind, lines, copies] of [
  ['labelled', labelled, LABELLED_COPIES],
  ['bare', bare, BARE_COPIES],
] as const) {
  const trained = lines.filter((line) => !isStory(line) && !(kind === 'labelled' && isHeldOut(line)));
  for (let copy = 0; copy < copies; copy++)
    tables.set(`${kind}-${copy}`, tableOf(copy === 0 ? trained : copyOf(trained), 1 / copies, copy < VOTING_COPIES));
}
tables.set(
  'held-out',
  tableOf(
    labelled.filter((line) => isHeldOut(line) && !isStory(line)),
    0,
  ),
);

const samples = new Table(true);
for (const line of SAMPLES.map((written) => parseLine(written))) samples.add(exampleOf(line, {}) as Example, line, 0);
tables.set('samples', samples);

const spellings = new Numbering();
const spelt = words.names.map((word, number) => spellingOf(word).map((part) => spellings.of(part, words.uses[number])));
const [keptSpellings, keptVotes] = [spellings.mostUsed(MOST_SPELLINGS, 1.4), votes.mostUsed(MOST_VOTES, 1.4)];
const allowed = (name: StepName): Record<string, readonly string[]> =>
  isTalk(name) || name === 'revise' ? {} : choicesOf(name);

mkdirSync(folder, { recursive: true });
for (const [name, table] of tables) table.write(name, keptVotes.rows);
writeFileSync(
  path.join(folder, 'vocabulary.json'),
  JSON.stringify({
    header: { steps: stepNames, labels: labels.names, marks: marks.names, choices: [...choiceValues] },
    allowed: stepNames.map(allowed),
    spellingHashes: keptSpellings.hashes,
    voteHashes: keptVotes.hashes,
    words: spelt.map((parts) => parts.map((part) => keptSpellings.rows[part])),
    markColumns: MARKS_PER_TOKEN,
  }),
);
console.log(
  `${labelled.length} labelled lines and ${bare.length} bare ones, ${keptSpellings.hashes.length} spellings, ${keptVotes.hashes.length} votes`,
);
