import { list, shell, text } from '../reply/blocks.js';
import { configCommand, SETTINGS } from '../resolvers/settings.js';
import { git } from '../text/shell.js';
import type { Answer } from './answer.js';

export const settings: Answer = async ({ draft, intent: { setting } }) => {
  if (draft.hosted) {
    return {
      blocks: [
        text("Git's settings are on your own computer, where I cannot see or change them."),
        shell('Run this in your checkout:', [setting ? configCommand(setting) : git('config', '--list')]),
      ],
    };
  }
  const rows = (setting ? [SETTINGS[setting.key]] : Object.values(SETTINGS)).map(({ name, about }) => {
    const local = setting?.global ? undefined : draft.setting(`local:${name}`).at(-1);
    const global = draft.setting(`global:${name}`).at(-1);
    const value = local ?? global ?? (setting?.global ? undefined : draft.config.get(name));
    const scope = local === undefined ? 'in all your repositories' : 'in this repository';
    return `${name} (${about}) is ${value === undefined ? 'not set' : `"${value}" ${scope}`}`;
  });
  const howToChange = 'To change a setting, give the new value, as in "set my email to you@example.com".';
  if (setting) return { blocks: [...rows.map(text), text(howToChange)] };
  return {
    blocks: [
      list('These are the only settings that I read and change:', rows),
      text(`${howToChange} For any other, use \`git config\` itself.`),
    ],
  };
};
