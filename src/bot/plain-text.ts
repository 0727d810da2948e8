import picocolors from 'picocolors';
import { drawGraph, type TextOptions } from '../graph/text.js';
import type { Block } from '../reply/blocks.js';
import { wrapLine } from '../text/columns.js';
import { printable } from '../text/printable.js';

type Colours = ReturnType<typeof picocolors.createColors>;

/** Wraps at spaces only, so that ids and paths stay whole. Later lines hang under the first one's words. */
export function wrapProse(words: string, width: number, lead = ''): string[] {
  const hang = ' '.repeat(lead.length);
  return words
    .split(/\r?\n/)
    .map(printable)
    .flatMap((line) => {
      const indent = ' '.repeat(line.length - line.trimStart().length);
      const room = Math.max(1, width - lead.length - indent.length);
      return wrapLine(line, room).map((part) => indent + part);
    })
    .map((line, index) => ((index === 0 ? lead : hang) + line).trimEnd());
}

function paintDiff(line: string, colours: Colours): string {
  if (line.startsWith('+')) return colours.green(line);
  if (line.startsWith('-')) return colours.red(line);
  return line.startsWith('@@') ? colours.cyan(line) : line;
}

function renderBlock(block: Block, width: number, colour: boolean): string[] {
  const colours = picocolors.createColors(colour);
  const heading = (title: string | undefined): string[] => (title ? wrapProse(title, width).map(colours.bold) : []);
  switch (block.type) {
    case 'text':
      return wrapProse(block.text, width);
    case 'warning':
      return wrapProse(`Warning: ${block.text}`, width).map(colours.yellow);
    case 'list':
      return [...heading(block.title), ...block.items.flatMap((item) => wrapProse(printable(item), width, '  - '))];
    case 'code': {
      // A quoted argument may span lines, and has to be copied that way.
      const lines = block.lines.flatMap((line) => line.replace(/\r$/, '').split('\n')).map(printable);
      const painted = block.language === 'diff' ? lines.map((line) => paintDiff(line, colours)) : lines;
      const indent = lines.length > block.lines.length ? '' : '  ';
      return [...heading(block.title), ...painted.map((line) => line && indent + line)];
    }
    case 'link':
      return [...heading(`${block.label}:`), `  ${printable(block.url)}`];
    case 'graph':
      return drawGraph(block.graph, { width, colour });
  }
}

/** A reply's blocks as text that is safe to print, with no final newline. */
export function renderBlocks(blocks: readonly Block[], { width = 80, colour = false }: TextOptions = {}): string {
  return blocks
    .map((block) => renderBlock(block, width, colour).join('\n'))
    .filter(Boolean)
    .join('\n\n');
}
