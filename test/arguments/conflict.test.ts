import { CONFLICT } from '../../src/specs/conflict.js';
import { checkArguments } from './check-arguments.js';

const TWO_IN_CONFLICT = `git switch -qc topic; save a.txt Topic; save b.txt Topic
  git switch -q main; save a.txt Main; save b.txt Main; git merge -q topic || true`;

checkArguments(CONFLICT, {
  resolve_conflict: {
    given: TWO_IN_CONFLICT,
    args: { side: 'topic' },
    trials: { files: { value: ['a.txt'] }, 'files.except': { value: ['a.txt'] }, side: { value: 'main' } },
  },
  continue_operation: { hosted: true, trials: { operation: { value: 'cherry_pick' } } },
  abort_operation: { hosted: true, trials: { operation: { value: 'rebase' } } },
});
