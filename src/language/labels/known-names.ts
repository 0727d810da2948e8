import { stemmer } from 'stemmer';
import type { LanguageContext } from '../understanding.js';
import { wordsIn } from '../words/shapes.js';
import type { LabelledSpan } from './labels.js';

/** As stems, so that "Lee's metrics" is lee/metrics, and "the crash fixes" fix/crash. */
const wordsOfName = (name: string): string[] => wordsIn(name.replace(/^v(?=\d)/i, '')).map((word) => stemmer(word));

/** The one branch or tag that has all these words: "the search branch" is feature/search. A misspelling is left to be asked about. */
function knownName(words: string, { branches = [], tags = [], remotes = [] }: LanguageContext): string {
  const isRemote = (name: string): boolean => remotes.some((remote) => name.startsWith(`${remote}/`));
  const isKnown = (name: string): boolean => branches.includes(name) || tags.includes(name);
  if (isKnown(words) || remotes.some((remote) => isKnown(`${remote}/${words}`)) || /[*?~^@]|[/_-]$/.test(words))
    return words;
  const wanted = wordsOfName(words);
  const fitting = [...branches, ...tags].filter(
    (name) =>
      name.toLowerCase().includes(wanted[0]?.slice(0, 2) ?? '') &&
      wanted.every((word) => wordsOfName(name).includes(word)),
  );
  const whole = fitting.filter((name) => wordsOfName(name).length === wanted.length);
  const [only, other] =
    [whole, fitting.filter((name) => !isRemote(name)), fitting].find(({ length }) => length > 0) ?? [];
  return only && !other && wanted.length > 0 ? only : words;
}

/** The spans, with the repository's own name wherever the words are clearly a part of one. */
export function withKnownNames<Span extends LabelledSpan>(spans: readonly Span[], context: LanguageContext): Span[] {
  return spans.map((span) =>
    span.kind === 'name' && span.role !== 'new' ? { ...span, text: knownName(span.text, context) } : span,
  );
}
