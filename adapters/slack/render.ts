import type { types } from '@slack/bolt';
import type { Card, Picture, TextBlock } from '../../src/team/chat.js';
import { fitToRoom } from '../../src/team/fit.js';
import { webAddress } from '../../src/team/links.js';
import { printable } from '../../src/text/printable.js';
import { controlsFor, plainLine } from './controls.js';

/** Slack documents no total, but has been seen to refuse about 13,000 characters. */
const MESSAGE_ROOM = 12_000;
const BLOCK_ROOM = 6000;
const BLOCK_LIMIT = 50;
const ALT_TEXT_ROOM = 1000;
const HEADLINE_ROOM = 300;

type Element = types.RichTextBlock['elements'][number];

export interface SlackMessage {
  /** For notifications and screen readers. */
  text: string;
  blocks: types.KnownBlock[];
}

export interface Rendered {
  message: SlackMessage;
  /** The whole reply, where the message had to be cut. */
  attachment: string | null;
}

/** A card's picture, with the id that Slack gave its upload. */
export interface Uploaded {
  picture: Picture;
  fileId: string;
}

/**
 * All words go into rich text, whose text elements Slack shows as they are. Its mrkdwn has no way to escape
 * `*`, `_` or a backtick fence, and commit subjects are full of them.
 */
export function render(card: Card, uploaded?: Uploaded): Rendered {
  const { rows, legend, size } = controlsFor(card);
  const pictureAt = uploaded ? card.blocks.indexOf(uploaded.picture) : -1;
  const words = card.blocks.map((block, index): TextBlock => {
    if (block.type !== 'picture') return block;
    return index === pictureAt ? { type: 'text', text: '' } : block.fallback;
  });
  const { pieces, attachment } = fitToRoom([...words, ...legend], {
    format: (block) => JSON.stringify(elementsOf(block)),
    perBlock: BLOCK_ROOM,
    total: MESSAGE_ROOM - size - (uploaded ? ALT_TEXT_ROOM : 0),
  });
  const body = pieces.flatMap((piece, index): types.KnownBlock[] => {
    if (uploaded && index === pictureAt) return [image(uploaded)];
    const elements: Element[] = piece ? JSON.parse(piece) : [];
    return elements.length > 0 ? [{ type: 'rich_text', elements }] : [];
  });
  const headline = plainLine(card.headline, HEADLINE_ROOM);
  if (body.length === 0) body.push({ type: 'rich_text', elements: [section(headline)] });
  const blocks = [...(body.length + rows.length > BLOCK_LIMIT ? merged(body) : body), ...rows];
  return { message: { text: headline.replaceAll('&', '&amp;'), blocks }, attachment };
}

/** A small grey line, for work under way. */
export function statusMessage(status: string): SlackMessage {
  const text = plainLine(status, HEADLINE_ROOM);
  const elements = [{ type: 'plain_text', text: `⏳ ${text}`, emoji: false } as const];
  return { text: text.replaceAll('&', '&amp;'), blocks: [{ type: 'context', elements }] };
}

/** Stands for a slash command, which leaves no message of its own. Naming the asker makes them follow the thread. */
export function requestMessage(user: string, typed: string): SlackMessage {
  const asked = literal(` asked: ${plainLine(typed, HEADLINE_ROOM)}`);
  const line: Element = { type: 'rich_text_section', elements: [{ type: 'user', user_id: user }, asked] };
  return { text: 'A request for Mulligan', blocks: [{ type: 'rich_text', elements: [line] }] };
}

function image({ picture, fileId }: Uploaded): types.ImageBlock {
  return { type: 'image', slack_file: { id: fileId }, alt_text: plainLine(picture.alt, ALT_TEXT_ROOM) };
}

function elementsOf(block: TextBlock): Element[] {
  if (block.type === 'text') return block.text.trim() ? [section(block.text)] : [];
  if (block.type === 'warning') {
    const sign = { type: 'emoji', name: 'warning' } as const;
    return [{ type: 'rich_text_quote', elements: [sign, literal(` ${block.text}`)] }];
  }
  if (block.type === 'link') {
    const url = webAddress(block.url);
    if (!url) return [section(`${block.label}: ${block.url}`)];
    return [
      { type: 'rich_text_section', elements: [{ type: 'link', url, text: printable(block.label).trim() || url }] },
    ];
  }
  const title = block.title ? [section(block.title, { bold: true })] : [];
  if (block.type === 'list') {
    const elements = block.items.map((item) => section(printable(item)));
    return elements.length > 0 ? [...title, { type: 'rich_text_list', style: 'bullet', elements }] : title;
  }
  const code = block.lines.join('\n');
  return code.trim() ? [...title, { type: 'rich_text_preformatted', elements: [literal(code)] }] : title;
}

function section(words: string, style?: types.RichTextText['style']): types.RichTextSection {
  return { type: 'rich_text_section', elements: [{ ...literal(words), style }] };
}

function literal(words: string): types.RichTextText {
  return { type: 'text', text: words.split(/\r?\n/).map(printable).join('\n') || ' ' };
}

/** Joins neighbouring rich text, which loses only the space between paragraphs. */
function merged(blocks: types.KnownBlock[]): types.KnownBlock[] {
  const joined: types.KnownBlock[] = [];
  for (const block of blocks) {
    const last = joined.at(-1);
    if (last?.type === 'rich_text' && block.type === 'rich_text') last.elements.push(...block.elements);
    else joined.push(block);
  }
  return joined;
}
