import { printable } from '../text/printable.js';
import type { FoldItem, Label } from './layout.js';

/** A label's name and what happens to it, apart so that only the name is ever shortened. */
export function labelWords(label: Label): { name: string; change: string } {
  return {
    name: `${label.current ? '*' : ''}${label.kind === 'tag' ? 'tag: ' : ''}${printable(label.name)}`,
    change: label.change ? ` (${label.change})` : '',
  };
}

export function foldWords({ count, atLeast, abandoned, mark }: FoldItem): string {
  if (count === null) return '… earlier commits';
  const more = atLeast ? '+' : '';
  if (mark !== 'plain') return `… ${count}${more} more ${mark} commits`;
  return `… ${count}${more} more commits${abandoned > 0 ? `, ${abandoned}${more} abandoned` : ''}`;
}
