import type { Graph } from '../graph/layout.js';
import type { Span } from './spans.js';

/** A piece of a reply. All text is plain and untrusted: whoever draws it escapes it. */
export type Block =
  | { type: 'text'; text: string; spans?: Span[] }
  | { type: 'warning'; text: string; spans?: Span[] }
  | { type: 'list'; title?: string; items: string[]; spans?: Span[] }
  /** Lines to show as they are, never wrapped: commands, a diff, an excerpt. */
  | { type: 'code'; title?: string; lines: string[]; language?: 'shell' | 'diff' }
  /** The only block that may be clickable. Its URL is from the host or the config, never a commit or a request. */
  | { type: 'link'; label: string; url: string }
  | { type: 'graph'; graph: Graph };

export const text = (words: string): Block => ({ type: 'text', text: words });
export const warning = (words: string): Block => ({ type: 'warning', text: words });
export const list = (title: string | undefined, items: string[]): Block => ({ type: 'list', title, items });
export const shell = (title: string, lines: string[]): Block => ({ type: 'code', title, lines, language: 'shell' });
export const link = (label: string, url: string): Block => ({ type: 'link', label, url });
