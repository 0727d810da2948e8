import { list, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import { KNOWN_SETTINGS } from '../specs/setting-keys.js';
import type { Args } from '../specs/specs.js';
import type { Findings } from './answer.js';

export async function showSettings({ draft }: Context, { key, global: onlyGlobal }: Args<'config'>): Promise<Findings> {
  const rows = (key ? [KNOWN_SETTINGS[key]] : Object.values(KNOWN_SETTINGS)).map(({ name, about }) => {
    const local = onlyGlobal ? undefined : draft.setting(`local:${name}`).at(-1);
    const global = draft.setting(`global:${name}`).at(-1);
    const value = local ?? global ?? (onlyGlobal ? undefined : draft.config.get(name));
    const scope = local === undefined ? 'in all your repositories' : 'in this repository';
    return `${name} (${about}) is ${value === undefined ? 'not set' : `"${value}" ${scope}`}`;
  });
  const howToChange = 'To change a setting, give the new value, as in "set my email to you@example.com".';
  if (key) return { blocks: [...rows.map(text), text(howToChange)] };
  return {
    blocks: [
      list('These are the only settings that I read and change:', rows),
      text(`${howToChange} For any other, use \`git config\` itself.`),
    ],
  };
}
