import { dataLines, once } from '../data-file.js';
import type { CommitRef } from '../intent.js';

const ROOT: CommitRef = { by: 'root' };

export interface DetailRule {
  /** The intents that the rule serves; `follow_up` stands for a change to a pending request. */
  intents: ReadonlySet<string>;
  pattern: string;
  /** Details that a match sets, besides those it captures. */
  sets: [key: string, value: string | boolean | number | CommitRef][];
}

function constant(setting: string): DetailRule['sets'][number] {
  const [key = '', value = 'true'] = setting.split(':');
  if (value === 'root') return [key, ROOT];
  if (value === 'true' || value === 'false') return [key, value === 'true'];
  return [key, /^\d+$/.test(value) ? Number(value) : value];
}

export const detailRules = once(() => {
  const rules: DetailRule[] = [];
  let intents = new Set<string>();
  for (const line of dataLines('grammar', 'details.txt')) {
    if (line.startsWith('[')) {
      intents = new Set(line.slice(1, -1).split(' '));
      continue;
    }
    const [pattern = '', settings] = line.split(' => ');
    rules.push({ intents, pattern, sets: settings?.split(' ').map(constant) ?? [] });
  }
  return rules;
});
