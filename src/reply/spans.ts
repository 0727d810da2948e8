/** Something that a reply names, for an adapter to link or colour. */
export type Mention = { text: string } & (
  | { kind: 'commit'; id: string }
  /** `ref` is its full name. */
  | { kind: 'ref'; ref: string }
  | { kind: 'path' }
  /** The address is from the host, never from a commit or a request. */
  | { kind: 'pull_request'; number: number; url?: string }
  | { kind: 'person' }
);

/** Where a mention stands in a block's text, in UTF-16 units. In a list, `item` says in which of its items. */
export type Span = Mention & { start: number; end: number; item?: number };

/** A commit's subject, a message or a command, in which a name is only a word. */
const QUOTED = /"[^"\n]*"|`[^`\n]*`/g;
const NAME_CHARACTER = /[\p{L}\p{N}_/@#-]/u;

/** Where these mentions stand in a text as whole words, outside quotation marks. The longest wins, then the first given. */
export function spansIn(text: string, mentions: readonly Mention[]): Span[] {
  let rest = text.replace(QUOTED, (quoted) => ' '.repeat(quoted.length));
  const spans: Span[] = [];
  const found = mentions.filter((mention) => mention.text !== '' && rest.includes(mention.text));
  for (const mention of found.toSorted((a, b) => b.text.length - a.text.length)) {
    for (let start = rest.indexOf(mention.text); start >= 0; start = rest.indexOf(mention.text, start + 1)) {
      const end = start + mention.text.length;
      // A full stop ends a sentence, unless a name goes on after it.
      const [before, after] = [rest[start - 1] ?? '', rest[end] === '.' ? (rest[end + 1] ?? '') : (rest[end] ?? '')];
      if (before === '.' || NAME_CHARACTER.test(before) || NAME_CHARACTER.test(after)) continue;
      spans.push({ ...mention, start, end });
      rest = rest.slice(0, start) + ' '.repeat(end - start) + rest.slice(end);
    }
  }
  return spans.sort((a, b) => a.start - b.start);
}
