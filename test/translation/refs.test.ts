import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

const at = byRevision('HEAD~2');

test.each<[Intent, object]>([
  [
    { name: 'create_branch', newName: 'fix', commits: [at] },
    { newName: 'fix', at },
  ],
  [{ name: 'switch_branch', branch: 'pr-42', pullRequest: { number: 42 } }, { pullRequest: { number: 42 } }],
  [{ name: 'switch_branch', branch: 'main', at }, { at }],
  [{ name: 'rename_branch', where: 'local', remote: 'origin' }, { where: 'local' }],
  [{ name: 'delete_branch' }, {}],
  [{ name: 'delete_branch', branch: 'topic' }, { branches: { names: ['topic'] } }],
  [{ name: 'delete_branch', all: true }, { branches: {} }],
  [
    { name: 'delete_branch', names: ['fix/*'], except: ['fix/a'] },
    { branches: { names: ['fix/*'], except: ['fix/a'] } },
  ],
  [
    { name: 'create_tag', where: 'remote', remote: 'fork' },
    { where: 'both', remote: 'fork' },
  ],
  [{ name: 'delete_tag', all: true, except: ['v1'] }, { tags: { except: ['v1'] } }],
])('%j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});
