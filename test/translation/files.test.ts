import { expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { revised, translate } from '../../src/translation/translate.js';
import { checkRecipe } from '../support/check-recipe.js';
import { DIRTY } from '../support/situations.js';
import { World } from '../support/world.js';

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

test('"only the staged changes" replaces "all" in a pending commit', () => {
  expect(revised({ name: 'commit', args: { area: 'both' } }, { area: 'staged' }).step.args).toEqual({ area: 'staged' });
});

test('pops the stash that a story describes', () =>
  checkRecipe({
    given: "sed -i s/5/five/ lines.txt; git stash -qm 'written numbers'; echo more >>README.md; git stash -q",
    say: 'I stashed the written numbers earlier, can you pop that one',
    likeGit: 'git stash pop 1',
  }));

test('commits a file named without its ending', () =>
  checkRecipe({
    given: DIRTY,
    say: 'commit just the README with the message "Notes"',
    likeGit: 'git commit -m Notes README.md',
  }));

test('"globally" widens a pending setting', async () => {
  const world = World.create();
  await world.carryOut(['set my log format to oneline', 'globally']);
  expect(world.sh('git config --show-scope format.pretty')).toBe('global\toneline');
});
