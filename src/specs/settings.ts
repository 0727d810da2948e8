import * as kind from './kinds.js';
import { configCommand, SETTING_KEYS } from './setting-keys.js';
import { defineRequest } from './spec.js';

export const SETTINGS = [
  defineRequest({
    name: 'config',
    summary: 'Change a git setting',
    details:
      'Shows or sets a setting, by default for this repository. Only name, email, colour, log format, pull mode and default branch, because many other settings name a program to run.',
    example: 'set my email to me@example.com',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({
      key: kind.oneOf(SETTING_KEYS, 'The setting. Without it, all are shown'),
      value: kind.phraseOr(
        ['on', 'off', 'rebase', 'merge', 'oneline'],
        'Its new value. Without it, the setting is shown',
      ),
      global: kind.flag('For all your repositories, and not just this one'),
    }),
    onlyAnswers: ({ value }) => value === undefined,
    withoutCheckout: (args) => ({
      words: "Git's settings are on your own computer, where I cannot see or change them.",
      commands: [configCommand(args)],
    }),
  }),
] as const;
