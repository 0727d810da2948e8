// Reads the lines of data/labelled, in the format that its README describes.
import { readdirSync, readFileSync } from 'node:fs';
import { dataLines } from '../src/language/data-file.js';
import type { Choices, Kind, Role, StepName } from '../src/language/labels/labels.js';
import { packagePath } from '../src/package-root.js';
import { type RequestName, SPECS } from '../src/specs/specs.js';

/** A stretch of a line. An `aside` is a name that the model must learn to pass over. */
export interface Piece {
  text: string;
  kind?: Kind;
  role?: Role | 'aside';
}

/** A `story` asks for nothing, and is only put around other lines. */
export interface Step {
  name: StepName | 'story';
  choices: Choices;
  pieces: Piece[];
}

export interface Line {
  steps: Step[];
  pending?: RequestName;
  /** paused, bisecting or shown. */
  situation?: string;
  /** The name of its file, for a language that has one; otherwise "english". */
  language: string;
  /** The same for the lines of a contrast pair, which must not be parted between training and calibration. */
  group: string;
  /** Only its request is known. */
  isBare?: boolean;
}

export const LANGUAGES = ['spanish', 'portuguese', 'french', 'german', 'chinese', 'japanese'];

const SPAN = /\[([^[\]|]+)\|([a-z]+)(?: ([a-z]+))?\]/g;
const NEXT_STEP = /\s?>> (?=[a-z_]+(?: [\w=-]+)*: )/;

function piecesIn(written: string): Piece[] {
  const parts = written.replaceAll('\\n', '\n').replaceAll('\\t', '\t').split(SPAN);
  const pieces: Piece[] = [];
  for (let i = 0; i < parts.length; i += 4) {
    const [plain = '', text, kind, role = 'do'] = parts.slice(i, i + 4);
    if (plain) pieces.push({ text: plain });
    if (text) pieces.push({ text, kind: kind as Kind, role: role as Role });
  }
  return pieces;
}

function stepIn(written: string): Step {
  const [, labels, text] = /^([a-z_]+(?: [\w=-]+)*): (.*\S.*)$/.exec(written) ?? [];
  if (!labels || !text) throw new Error('it must start with a request, its choices and a colon');
  const [name, ...choices] = labels.split(' ');
  return {
    name: name as StepName,
    choices: Object.fromEntries(choices.map((choice) => `${choice}=true`.split('=').slice(0, 2))),
    pieces: piecesIn(text),
  };
}

/** Throws where the line is not in the format. Whether its labels are allowed is for `faultsIn` to say. */
export function parseLine(written: string, language = 'english', group = written): Line {
  const [, pending, situation, rest = ''] = /^(?:~ ?)?(?:\(after (\w+)\) |\((\w+)\) )?(?:~ )?(.*)$/.exec(written) ?? [];
  return { steps: rest.split(NEXT_STEP).map(stepIn), pending: pending as RequestName, situation, language, group };
}

export interface WrittenLine {
  file: string;
  number: number;
  written: string;
  language: string;
  group: string;
}

export function writtenLines(folder = packagePath('data', 'labelled')): WrittenLine[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.txt'))
    .flatMap((file) => {
      const language = LANGUAGES.find((name) => file.startsWith(name)) ?? 'english';
      let group = '';
      return readFileSync(`${folder}/${file}`, 'utf8')
        .split('\n')
        .flatMap((written, index) => {
          if (!written.trim() || written.startsWith('#')) return [];
          if (!written.startsWith('~')) group = written;
          return { file, number: index + 1, written, language, group };
        });
    });
}

/** The lines of data/utterances, which give only their request. */
export function bareLines(): Line[] {
  const files = new Set(readdirSync(packagePath('data', 'utterances')));
  return SPECS.filter(({ name }) => files.has(`${name}.txt`)).flatMap(({ name }) =>
    dataLines('utterances', `${name}.txt`).map((text) => ({
      steps: [{ name, choices: {}, pieces: [{ text }] }],
      language: 'english',
      group: text,
      isBare: true,
    })),
  );
}

export const textOf = (pieces: readonly Piece[]): string => pieces.map(({ text }) => text).join('');
