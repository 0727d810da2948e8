// What the written lines hold that can be put into other lines: names, stories, pasted output and short commands.
import { isTalk } from '../src/language/labels/labels.js';
import { functionWords } from '../src/language/lexicon.js';
import { isGitOutput } from '../src/language/words/pasted.js';
import { shapeOf } from '../src/language/words/shapes.js';
import { isRequestName, specOf } from '../src/specs/specs.js';
import { type Line, type Piece, type Step, textOf } from './lines.js';

const SWAPPED = ['file', 'files', 'name', 'words', 'author', 'touched', 'message', 'time', 'condition', 'part'];
/** Names that mean something, so that no other can stand in for them. */
const MEANINGFUL = /^(?:main|master|develop|dev|trunk|head|\.)$/i;
const LONGEST_COMMAND = 80;

/** Pieces with the same key can stand in for each other. */
export function swapKey({ text, kind, role }: Piece, language: string): string | undefined {
  if (!kind || !SWAPPED.includes(kind) || MEANINGFUL.test(text)) return undefined;
  const shape = text.includes(' ') ? 'word' : shapeOf(text);
  if (kind === 'name')
    return `name ${['version', 'tracking', 'file'].includes(shape) ? shape : text.includes(' ') ? language : ''}`;
  const isPath = shape === 'file' || shape === 'slashed';
  if (kind === 'file' || kind === 'touched') return isPath ? 'path' : `described ${language}`;
  if (kind === 'author') return `author ${role === 'new'}`;
  // "Where I added the logo" is not "the logo commit".
  return `${kind} ${language} ${kind === 'words' && /^\w+ed /.test(text)}`;
}

function add<T>(pools: Map<string, T[]>, key: string, item: T): void {
  const pool = pools.get(key);
  if (pool) pool.push(item);
  else pools.set(key, [item]);
}

/** Whether a line is one short wish, which can be a step among others. */
export function isCommand({ steps: [step, other], pending, situation, isBare }: Line): boolean {
  if (!step || other || pending || situation || isBare || !isRequestName(step.name) || isTalk(step.name)) return false;
  const text = textOf(step.pieces);
  const answers = specOf(step.name).onlyAnswers && !['unstash', 'fetch'].includes(step.name);
  const plain = textOf(step.pieces.filter(({ kind }) => !kind)).replace(/[.。]$/, '');
  return !answers && text.length <= LONGEST_COMMAND && !/[.?!:;。？\n]|^(?:how|oops|I [a-z]+ed)\b/i.test(plain);
}

export class Pools {
  readonly texts = new Map<string, string[]>();
  /** By language, as are the stories. */
  readonly commands = new Map<string, Step[]>();
  readonly stories = new Map<string, Piece[][]>();
  /** So that a colleague in a story is as often a known author as one whose commits are meant. */
  readonly people = new Set<string>();
  readonly pastes: string[] = [];

  constructor(lines: readonly Line[]) {
    const words = new Set<string>();
    for (const line of lines) {
      const { steps, language } = line;
      const pieces = steps.flatMap((step) => step.pieces);
      for (const piece of pieces) {
        const key = swapKey(piece, language);
        if (piece.kind === 'author' && /^\p{Lu}/u.test(piece.text)) this.people.add(piece.text);
        if (key) add(this.texts, key, piece.text);
        if (!piece.kind)
          for (const word of piece.text.match(/(?<=^| )\p{sc=Latin}{4,}(?= |$)/gu) ?? [])
            words.add(`${language} ${word.toLowerCase()}`);
      }
      if (steps[0]?.name === 'story') add(this.stories, language, pieces);
      if (isCommand(line)) add(this.commands, language, steps[0] as Step);
      const rows = textOf(pieces).split('\n');
      const output = rows.filter(isGitOutput);
      // A row that holds the wish as well would bring it along.
      const isApart = output.length < rows.length && (output.length > 1 || rows.length === 2);
      if (output.length > 0 && isApart) this.pastes.push(output.join('\n'));
    }
    for (const [language, word = ''] of [...words].map((entry) => entry.split(' ')))
      if (!functionWords().has(word)) add(this.texts, `any ${language}`, word);
  }

  of(key: string): string[] {
    return this.texts.get(key) ?? [];
  }
}
