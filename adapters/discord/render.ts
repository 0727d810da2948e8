import { type APIMessageTopLevelComponent, ComponentType, MessageFlags, type RawFile } from 'discord.js';
import type { Card, Picture, TextBlock } from '../../src/team/chat.js';
import { fitToRoom } from '../../src/team/fit.js';
import { controlRows, unlistedChoices } from './controls.js';
import { clipped, escaped, markup } from './markup.js';

export interface Rendered {
  body: {
    flags: number;
    components: APIMessageTopLevelComponent[];
    /** On an edit, whatever is not listed here is dropped. */
    attachments: { id: number; filename: string; description?: string }[];
    allowed_mentions: { parse: [] };
  };
  files: RawFile[];
}

/** Which files to upload. Each time Discord refuses a message, it is sent again with fewer. */
export type Uploads = 'all' | 'text' | 'none';

type Upload = RawFile & { alt?: string };

const MESSAGE_TEXT = 4000;
const ALT_TEXT = 1024;
const HEADLINE = 200;
/** Leaves room, among ten files and forty components, for the overflow and the controls. */
const MOST_PICTURES = 4;
const OVERFLOW_FILE = 'reply.txt';
const NOT_ATTACHED = '-# Discord refused the file with the rest. An admin can check my Attach Files permission.';

const display = (content: string): APIMessageTopLevelComponent => ({ type: ComponentType.TextDisplay, content });

function rendered(components: APIMessageTopLevelComponent[], uploads: Upload[]): Rendered {
  return {
    body: {
      flags: MessageFlags.IsComponentsV2,
      components,
      attachments: uploads.map(({ name, alt }, id) => ({ id, filename: name, description: alt })),
      allowed_mentions: { parse: [] },
    },
    files: uploads,
  };
}

/** A message of the adapter's own, already in Discord's markdown. */
export const renderNote = (markdown: string): Rendered => rendered([display(markdown)], []);

/** Layout components keep the picture in its place among the words, and never unfurl a link. */
export function renderCard(card: Card, allowed: Uploads = 'all'): Rendered {
  let picturesLeft = allowed === 'all' ? MOST_PICTURES : 0;
  const blocks = [...card.blocks, ...unlistedChoices(card)].map((block) =>
    block.type === 'picture' && picturesLeft-- <= 0 ? block.fallback : block,
  );
  const { pieces, attachment } = fitToRoom(
    blocks.filter((block): block is TextBlock => block.type !== 'picture'),
    { format: markup, perBlock: MESSAGE_TEXT, total: MESSAGE_TEXT - NOT_ATTACHED.length },
  );
  const components: APIMessageTopLevelComponent[] = [];
  const uploads: Upload[] = [];
  for (const block of blocks) {
    if (block.type === 'picture') addPicture(components, uploads, block);
    else addWords(components, pieces.shift() ?? '');
  }
  if (components.length === 0) components.push(display(escaped(clipped(card.headline, HEADLINE)).trim() || '…'));
  if (attachment !== null && allowed === 'none') components.push(display(NOT_ATTACHED));
  else if (attachment !== null) {
    uploads.push({ name: OVERFLOW_FILE, data: Buffer.from(attachment), contentType: 'text/plain; charset=utf-8' });
    components.push({ type: ComponentType.File, file: { url: `attachment://${OVERFLOW_FILE}` } });
  }
  return rendered([...components, ...controlRows(card)], uploads);
}

function addPicture(components: APIMessageTopLevelComponent[], uploads: Upload[], { png, alt }: Picture): void {
  const name = `graph-${uploads.length + 1}.png`;
  const description = clipped(alt, ALT_TEXT) || undefined;
  uploads.push({ name, data: png, contentType: 'image/png', alt: description });
  components.push({
    type: ComponentType.MediaGallery,
    items: [{ media: { url: `attachment://${name}` }, description }],
  });
}

function addWords(components: APIMessageTopLevelComponent[], words: string): void {
  if (!words.trim()) return;
  const last = components.at(-1);
  if (last?.type !== ComponentType.TextDisplay) components.push(display(words));
  // Discord leaves a gap under a code block by itself.
  else last.content += (last.content.endsWith('\n```') ? '\n' : '\n\n') + words;
}
