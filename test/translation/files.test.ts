import { expect, test } from 'vitest';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

const at = { by: 'revision', text: 'main' } as const;

test.each<[Intent, object]>([
  [{ name: 'commit', all: true }, { area: 'both' }],
  [{ name: 'commit', all: true, area: 'staged', untracked: true }, { area: 'staged' }],
  [
    { name: 'commit', except: ['a'], untracked: false },
    { files: { except: ['a'] }, untracked: false },
  ],
  [
    { name: 'restore_file', at, all: true },
    { at, files: {} },
  ],
  [{ name: 'restore_file', all: true, except: ['a'] }, { files: { except: ['a'] } }],
  [
    { name: 'unstash', stashAction: 'drop', all: true },
    { stashAction: 'drop', all: true },
  ],
  [
    { name: 'unstash', stashAction: 'drop', all: true, message: 'spike' },
    { stashAction: 'drop', message: 'spike' },
  ],
  [
    { name: 'config', setting: { key: 'colour', value: 'on', global: true } },
    { key: 'colour', value: 'on', global: true },
  ],
  [{ name: 'config' }, {}],
])('translates %j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});
