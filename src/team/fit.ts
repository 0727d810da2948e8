import { renderBlocks } from '../bot/plain-text.js';
import { text } from '../reply/blocks.js';
import { shortened } from '../text/phrases.js';
import type { TextBlock } from './chat.js';

export interface Room {
  /** The block in the platform's markup, escaped. */
  format(block: TextBlock): string;
  perBlock: number;
  /** For all blocks together, counting two characters between them. */
  total: number;
}

export interface Fitted {
  /** One for each block, in order; empty where there was no room left for it. */
  pieces: string[];
  /** The whole reply as plain text, to attach as a file, where anything was cut. */
  attachment: string | null;
}

const CUT = '… (the rest is in the attached file)';
const COMMANDS_CUT = 'The commands are too long to show here. All of them are in the attached file.';

/** Cuts blocks to a platform's limits, at whole lines and before escaping, so no markup is ever left open. */
export function fitToRoom(blocks: readonly TextBlock[], { format, perBlock, total }: Room): Fitted {
  const whole = blocks.map(format);
  const pieces = [...whole];
  // Warnings are served first, then the shortest, so that one long list cannot crowd out the rest.
  const rank = (index: number): number =>
    (blocks[index]?.type === 'warning' ? 0 : perBlock) + (whole[index]?.length ?? 0);
  let left = total;
  [...blocks.keys()]
    .sort((a, b) => rank(a) - rank(b))
    .forEach((index, served) => {
      const block = blocks[index] as TextBlock;
      const share = block.type === 'warning' ? left / 2 : left / (blocks.length - served);
      const piece = largestThatFits(block, format, Math.min(perBlock, Math.floor(share) - 2));
      pieces[index] = piece;
      left -= piece.length + 2;
    });
  const isCut = pieces.some((piece, index) => piece !== whole[index]);
  return { pieces, attachment: isCut ? renderBlocks([...blocks], { width: Infinity }) : null };
}

function largestThatFits(block: TextBlock, format: Room['format'], room: number): string {
  if (format(block).length <= room) return format(block);
  // Some of the commands, pasted without the rest, could lose work.
  if (block.type === 'code' && block.language === 'shell') {
    const pointers = [[block.title, COMMANDS_CUT].filter(Boolean).join('\n'), CUT];
    return pointers.map((words) => format(text(words) as TextBlock)).find(({ length }) => length <= room) ?? '';
  }
  let best = format(text(CUT) as TextBlock).length <= room ? format(text(CUT) as TextBlock) : '';
  for (let [low, high] = [1, room]; low <= high; ) {
    const size = Math.floor((low + high) / 2);
    const piece = format(cutTo(block, size));
    if (piece.length <= room) [best, low] = [piece, size + 1];
    else high = size - 1;
  }
  return best;
}

function cutTo(block: TextBlock, size: number): TextBlock {
  if (block.type === 'text' || block.type === 'warning')
    return { ...block, text: `${shortened(block.text, size)}\n${CUT}` };
  // Half an address would lead somewhere else.
  if (block.type === 'link') return { type: 'text', text: `${shortened(block.label, size)}\n${CUT}` };
  const kept: string[] = [];
  let used = 0;
  for (const row of block.type === 'list' ? block.items : block.lines) {
    used += row.length + 1;
    if (used > size) break;
    kept.push(row);
  }
  const title = block.title && shortened(block.title, Math.max(size, 80));
  return block.type === 'list'
    ? { ...block, title, items: [...kept, CUT] }
    : { ...block, title, lines: [...kept, CUT] };
}
