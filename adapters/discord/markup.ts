import type { TextBlock } from '../../src/team/chat.js';
import { webAddress } from '../../src/team/links.js';
import { printable } from '../../src/text/printable.js';

/** A zero-width space, to break up what Discord interprets even behind a backslash or inside code. */
const GAP = '\u200b';

const linesOf = (words: string): string[] => words.split(/\r?\n/).map(printable);

/** The escapeMarkdown of discord.js leaves mentions, links, timestamps and unpaired marks alive. */
export function escaped(line: string): string {
  return printable(line)
    .replace(/[\\*_~|`[\]<>]|:(?=\S)/g, '\\$&')
    .replace(/^(\s*)([#+-])/, '$1\\$2')
    .replace(/^(\s*\d+)\.(?=\s)/, '$1\\.')
    .replace(/@(?=everyone|here)|discord(?:app)?(?=\.\w+\/)/gi, `$&${GAP}`);
}

function fenced(lines: readonly string[], language = ''): string {
  const code = lines.flatMap((line) => linesOf(line.replace(/\r$/, ''))).join('\n');
  return `\`\`\`${language}\n${code.replace(/`{3,}/g, (run) => [...run].join(GAP)) || ' '}\n\`\`\``;
}

const heading = (title: string | undefined): string[] => (title?.trim() ? [`**${escaped(title.trim())}**`] : []);

/** The angle brackets keep Discord from showing a preview of the link. */
function link(label: string, address: string): string {
  const url = webAddress(address)?.replaceAll('(', '%28').replaceAll(')', '%29');
  return url ? `[${escaped(label).trim() || 'Link'}](<${url}>)` : escaped(`${label}: ${address}`);
}

/** A block in Discord's markdown, escaped so that its text cannot format, link or mention anyone. */
export function markup(block: TextBlock): string {
  switch (block.type) {
    case 'text':
      return linesOf(block.text).map(escaped).join('\n');
    case 'warning':
      return `> ⚠️ ${linesOf(block.text).map(escaped).join('\n> ')}`;
    case 'link':
      return link(block.label, block.url);
    case 'list':
      return [...heading(block.title), ...block.items.map((item) => `- ${escaped(item)}`)].join('\n');
    case 'code':
      return [...heading(block.title), fenced(block.lines, block.language === 'shell' ? 'sh' : block.language)].join(
        '\n',
      );
  }
}

/** Cuts plain text to `most` UTF-16 units, the strictest way to count, without splitting a character. */
export function clipped(words: string, most: number): string {
  return words.length > most ? `${words.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…` : words;
}
