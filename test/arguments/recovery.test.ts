import { RECOVERY } from '../../src/specs/recovery.js';
import { TOPIC } from '../support/situations.js';
import { ask, UNDO, type World } from '../support/world.js';
import { checkArguments } from './check-arguments.js';

const EDITS = 'echo edit >>README.md; echo edit >>lines.txt';
const MERGED = `${TOPIC}; git switch -q main; git merge -q --no-ff --no-edit topic; save later.txt Later`;
/** Two branches, deleted two days apart. */
const DELETED = `git switch -qc older; save older.txt Older; GIT_COMMITTER_DATE="$(date -d '2 days ago')" git switch -q main
  git switch -qc newer; save newer.txt Newer; git switch -q main; git branch -qD older newer`;
const YESTERDAY = new Date(Date.now() - 86_400_000).toISOString();

async function discardEach(world: World) {
  for (const file of ['README.md', 'lines.txt']) await world.carryOut(ask('discard_changes', { files: [file] }));
}

checkArguments(RECOVERY, {
  undo_operation: {
    given: EDITS,
    prepare: discardEach,
    trials: {
      number: { value: 1 },
      count: { value: 2 },
      operation: { value: 'merge', given: MERGED, prepare: undefined },
      branch: { value: 'topic', given: MERGED, prepare: undefined },
    },
  },
  redo: {
    given: EDITS,
    async prepare(world) {
      await discardEach(world);
      await world.carryOut(UNDO);
      await world.carryOut(UNDO);
    },
    trials: { number: { value: 2 }, count: { value: 2 } },
  },
  recover: {
    given: DELETED,
    trials: {
      lost: { value: 'tag', given: 'git tag -am One v1; git tag -d v1' },
      branch: { value: 'older' },
      tag: { value: 'v1', given: 'git tag -am One v1; git tag -am Two v2; git tag -d v1 v2', args: { lost: 'tag' } },
      commit: { value: { by: 'search', words: 'Older' } },
      files: { value: ['older.txt'] },
      'files.except': {
        value: ['README.md'],
        given: EDITS,
        prepare: (world) => world.carryOut(ask('discard_changes')),
      },
      since: { value: YESTERDAY },
      until: { value: YESTERDAY },
      newName: { value: 'spare', args: { branch: 'older' } },
    },
  },
  forget: { given: EDITS, prepare: discardEach, trials: { number: { value: 1 } } },
});
