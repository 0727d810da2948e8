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
