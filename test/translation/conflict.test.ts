import { expect, test } from 'vitest';
import { translate } from '../../src/translation/translate.js';

test.each([
  ['rebase', { operation: 'rebase' }],
  ['commit', {}],
] as const)('continuing a %s', (operation, args) => {
  expect(translate({ name: 'continue_operation', operation }).step.args).toEqual(args);
});
