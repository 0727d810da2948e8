import { dataEntries, once } from '../data-file.js';
import { concepts } from '../lexicon.js';

/** A pattern over tokens. data/grammar/phrases.txt describes the notation. */
export type Pattern = Shape & { openers?: Openers };

type Shape =
  | { is: 'words'; words: Set<string> }
  | { is: 'kind'; kind: string }
  | { is: 'any' | 'start' | 'end' }
  | { is: 'gap'; inClause: boolean }
  | { is: 'sequence' | 'choice'; parts: Pattern[] }
  | { is: 'repeat'; part: Pattern; least: number; most: number }
  | { is: 'ahead'; part: Pattern; wanted: boolean }
  | { is: 'capture'; part: Pattern; key: string };

const SYMBOL = /\.\.\.|[\w.]+=|<\w+>|[@\w-]+|\S/g;
const REPEATS: Record<string, [number, number]> = { '?': [0, 1], '*': [0, 12], '+': [1, 12] };
const SIGNS: Record<string, Pattern> = {
  _: { is: 'any' },
  '^': { is: 'start' },
  $: { is: 'end' },
  '...': { is: 'gap', inClause: false },
  '~': { is: 'gap', inClause: true },
};

export const phrases = once(() => new Map(dataEntries('grammar', 'phrases.txt')));
const parsed = new Map<string, Pattern>();

function sequence(parts: Pattern[]): Pattern {
  return parts.length === 1 && parts[0] ? parts[0] : { is: 'sequence', parts };
}

function literal(phrase: string): Pattern {
  return sequence(phrase.split('_').map((word) => ({ is: 'words', words: new Set([word]) })));
}

/** Single words are pooled into one set and tried last, so that "throw away" wins over "throw". */
function choice(options: Pattern[]): Pattern {
  const words = new Set(options.flatMap((option) => (option.is === 'words' ? [...option.words] : [])));
  const parts: Pattern[] = options.filter((option) => option.is !== 'words');
  if (words.size > 0) parts.push({ is: 'words', words });
  return parts.length === 1 && parts[0] ? parts[0] : { is: 'choice', parts };
}

function definition(name: string): Pattern {
  const source = name.startsWith('@') ? concepts().get(name.slice(1))?.join('|') : phrases().get(name);
  if (source === undefined) throw new Error(`The grammar uses ${name}, which is not defined.`);
  return parsePattern(source);
}

function readAtom(symbols: string[]): Pattern {
  const symbol = symbols.pop();
  if (symbol === undefined) throw new Error('A pattern of the grammar ends too early.');
  if (symbol === '(') {
    const group = readAlternatives(symbols);
    if (symbols.pop() !== ')') throw new Error('A pattern of the grammar lacks a closing bracket.');
    return group;
  }
  if (/^[!&]$|=$/.test(symbol)) throw new Error(`In a pattern of the grammar, ${symbol} follows a | without brackets.`);
  if (symbol.startsWith('<')) return { is: 'kind', kind: symbol.slice(1, -1) };
  return /^[@A-Z]/.test(symbol) ? definition(symbol) : (SIGNS[symbol] ?? literal(symbol));
}

function readItem(symbols: string[]): Pattern {
  const prefix = symbols.at(-1) ?? '';
  if (prefix === '!' || prefix === '&' || prefix.endsWith('=')) {
    symbols.pop();
    const part = readItem(symbols);
    if (prefix.endsWith('=')) return { is: 'capture', key: prefix.slice(0, -1), part };
    return { is: 'ahead', wanted: prefix === '&', part };
  }
  const options = [readAtom(symbols)];
  while (symbols.at(-1) === '|' && symbols.pop()) options.push(readAtom(symbols));
  const repeat = REPEATS[symbols.at(-1) ?? ''];
  if (!repeat) return choice(options);
  symbols.pop();
  return { is: 'repeat', part: choice(options), least: repeat[0], most: repeat[1] };
}

function readAlternatives(symbols: string[]): Pattern {
  const options: Pattern[] = [];
  do {
    const parts: Pattern[] = [];
    while (symbols.length > 0 && symbols.at(-1) !== '/' && symbols.at(-1) !== ')') parts.push(readItem(symbols));
    options.push(sequence(parts));
  } while (symbols.at(-1) === '/' && symbols.pop());
  return choice(options);
}

export function parsePattern(source: string): Pattern {
  const known = parsed.get(source);
  if (known) return known;
  const symbols = [...(source.match(SYMBOL) ?? [])].reverse();
  const pattern = readAlternatives(symbols);
  if (symbols.length > 0) throw new Error(`This pattern has a stray closing bracket: ${source}`);
  parsed.set(source, pattern);
  return pattern;
}

/** The tokens that a pattern can begin with. Most patterns are ruled out at most places by this alone. */
export interface Openers {
  words: Set<string>;
  kinds: string[];
  anyToken: boolean;
  /** It can match without taking a token, so what follows it may be the beginning. */
  canBeEmpty: boolean;
}
