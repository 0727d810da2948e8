import { LEARNING } from '../../src/specs/learning.js';
import { DIVERGED } from '../support/situations.js';
import { checkArguments } from './check-arguments.js';

checkArguments(LEARNING, {
  explain: {
    given: DIVERGED,
    trials: { topic: { value: 'stash' }, branch: { value: 'main', args: { topic: 'commit' } } },
  },
});
