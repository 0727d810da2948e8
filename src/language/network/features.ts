// All that the model sees of a message. Training gets it from here too, so the two cannot drift apart.
import { stemmer } from 'stemmer';
import { conceptsByPhrase } from '../lexicon.js';
import type { LanguageContext } from '../understanding.js';
import { linkedCommit, linkedPullRequest } from '../words/links.js';
import { isTelling, lookUp } from '../words/look-up.js';
import { isNumberWord } from '../words/numbers.js';
import type { Shape, Token } from '../words/token.js';
import { isUnspaced } from '../words/tokenise.js';
import { votesOf, type Word } from './votes.js';

/** One position of the model's input. The first stands for the situation, and each later one for a token. */
export interface Position {
  /** The word, or for a name its shape. It is embedded by `spellingOf`. */
  word: string;
  /** Their embeddings are added. */
  marks: string[];
  /** Words and pairs of words, for the linear model that votes on the request. */
  votes: string[];
}

/** Shapes whose spelling matters. Any other token is a name, and one name is as good as another. */
const SPELT: ReadonlySet<Shape> = new Set(['word', 'punctuation', 'flag', 'compound']);
const LONGEST_WORD = 20;
/** For "the second one" of a pasted list. */
const ROWS_TOLD = 3;
const MOST_STEMS_KEPT = 50_000;

/** FNV-1a. */
export function hashOf(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return value >>> 0;
}

const stems = new Map<string, string>();

function stemOf(word: string): string {
  const stem = stems.get(word) ?? stemmer(word);
  if (stems.size < MOST_STEMS_KEPT) stems.set(word, stem);
  return stem;
}

/** A word, its stem and its groups of three and four letters, which a misspelling still shares. */
export function spellingOf(word: string): string[] {
  if (word.includes(' ')) return [word, `=${word.split(' ').at(-1)}`];
  if (word.length < 2 || word.startsWith('<')) return [`=${word}`];
  const padded = `^${word}$`;
  const groups = [`=${word}`, `~${stemOf(word)}`];
  for (const length of [3, 4])
    for (let from = 0; from + length <= padded.length; from++) groups.push(padded.slice(from, from + length));
  return groups;
}

function wordOf({ word, shape }: Token): string {
  return SPELT.has(shape) || /^(?:[012]|[a-z]+_head)$/.test(word) ? word.slice(0, LONGEST_WORD) : `<${shape}>`;
}

function marksOf(token: Token, before: Token | undefined): string[] {
  const marks: string[] = [token.shape];
  if (token.quotation) marks.push('quoted');
  if (token.pasted) marks.push('pasted');
  if (token.row)
    marks.push(`above ${Math.min(token.row.above, ROWS_TOLD)}`, `below ${Math.min(token.row.below, ROWS_TOLD)}`);
  if (token.shape === 'url' && linkedPullRequest(token.text) && !linkedCommit(token.text)) marks.push('pull request');
  if (isNumberWord(token.word)) marks.push('counts');
  if (/^\p{Lu}/u.test(token.text)) marks.push(/^\p{Lu}{2}/u.test(token.text) ? 'capitals' : 'capital');
  if (before?.end === token.start && !isUnspaced(token.word) && !isUnspaced(before.word)) marks.push('attached');
  return marks;
}

/** The model sees only a name's shape, so it must be told where a message has the same name twice. */
function repeatsIn(tokens: readonly Token[]): string[][] {
  const names = tokens.map((token) =>
    isTelling(token) || token.shape === 'revision' || token.shape === 'version' ? token.word : undefined,
  );
  return names.map((name, i) =>
    name
      ? [...(names.indexOf(name) < i ? ['said before'] : []), ...(names.lastIndexOf(name) > i ? ['said again'] : [])]
      : [],
  );
}

export function featuresOf(tokens: readonly Token[], context: LanguageContext): Position[] {
  const words = tokens.map(wordOf);
  const known = lookUp(tokens, context);
  const repeats = repeatsIn(tokens);
  const ideas = conceptsByPhrase();
  const paused = context.inProgress && (context.inProgress === 'bisect' ? 'bisecting' : 'paused');
  // What is waiting changes the meaning of most short messages, so every position is told.
  const waiting = context.pending ? ['pending', `after ${context.pending.name}`] : [];
  const situation = [
    ...waiting,
    ...(paused ? [paused] : []),
    ...(context.commitDiscussed ? ['shown'] : []),
    ...(context.branches ? ['repository'] : []),
  ];
  const read = tokens.map((token, i): Word => {
    const word = words[i] ?? '';
    const phrases = [word, `${words[i - 1]}_${word}`, `${word}_${words[i + 1]}`];
    return {
      token,
      word,
      root: stemOf(word),
      concepts: [...new Set(phrases.flatMap((phrase) => ideas.get(phrase) ?? []))],
    };
  });
  const votes = votesOf(read, context.pending?.name);
  const positions = read.map(({ token, word, concepts }, i): Position => {
    const before = words[i - 1] ?? '^';
    return {
      // In Chinese and Japanese, most words are two characters.
      word: word.length === 1 && isUnspaced(word) && isUnspaced(before) ? `${before} ${word}` : word,
      marks: [
        ...waiting,
        ...marksOf(token, tokens[i - 1]),
        ...(known[i] ?? []),
        ...(repeats[i] ?? []),
        ...concepts.map((concept) => `@${concept}`),
      ],
      votes: votes[i] ?? [],
    };
  });
  return [
    {
      word: '<situation>',
      marks: situation,
      votes: situation.filter((mark) => !mark.includes(' ')).map((mark) => `<${mark}>`),
    },
    ...positions,
  ];
}
