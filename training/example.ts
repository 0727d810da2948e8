// A line as the model sees it, with what it should say at each position.
import { featuresOf, type Position } from '../src/language/network/features.js';
import type { LanguageContext } from '../src/language/understanding.js';
import { tokenise } from '../src/language/words/tokenise.js';
import type { Line, Step } from './lines.js';

export interface Target {
  /** "kind role", or nothing outside a span. */
  label?: string;
  /** It is the first token of its span. */
  opens: boolean;
  /** The index of its step. */
  step: number;
}

export interface Example {
  positions: Position[];
  targets: Target[];
  steps: Step[];
}

/** Undefined where a step has no token of its own. */
export function exampleOf(line: Line, context: LanguageContext): Example | undefined {
  let text = '';
  const placed = line.steps.flatMap(({ pieces }, step) =>
    pieces.map((piece, index) => {
      // The space before `>>` is not kept, and two words must not run together.
      if (step > 0 && index === 0 && /[!-~\u00c0-\u024f]$/.test(text) && /^[\w\u00c0-\u024f]/.test(piece.text))
        text += ' ';
      const start = text.length;
      text += piece.text;
      return { ...piece, step, start, end: text.length };
    }),
  );
  const tokens = tokenise(text);
  let last: unknown;
  const targets = tokens.map(({ start, end }): Target => {
    const under = placed.filter((piece) => piece.start < end && piece.end > start);
    const span = under.find(({ kind, role }) => kind && role !== 'aside');
    const opens = span !== last;
    last = span;
    return { label: span && `${span.kind} ${span.role}`, opens, step: (span ?? under[0])?.step ?? 0 };
  });
  if (new Set(targets.map(({ step }) => step)).size < line.steps.length) return undefined;
  return {
    positions: featuresOf(tokens, context),
    targets: [{ opens: false, step: 0 }, ...targets],
    steps: line.steps,
  };
}
