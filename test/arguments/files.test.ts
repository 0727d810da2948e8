import { FILES } from '../../src/specs/files.js';
import { SETTINGS } from '../../src/specs/settings.js';
import { DIRTY } from '../support/situations.js';
import { checkArguments } from './check-arguments.js';

const MESSY = `${DIRTY}; echo more >>lines.txt; echo spare >spare.txt; echo '*.log' >.git/info/exclude; echo noise >debug.log`;
const STASHES =
  'echo 10 >>lines.txt; git stash -qm older; echo edit | tee -a README.md src/main.js; git stash -qm newer';
const EDITED = 'save README.md Edit; save lines.txt Edit; git branch other';

/** One file alone, and every file but that one. */
const selecting = (file: string) => ({ files: { value: [file] }, 'files.except': { value: [file] } });

checkArguments([...FILES, ...SETTINGS], {
  stage: {
    given: MESSY,
    trials: {
      ...selecting('README.md'),
      untracked: { value: false },
      force: { value: true, args: { files: ['debug.log'] } },
    },
  },
  unstage: { given: `${MESSY}; git add -u`, trials: selecting('README.md') },
  commit: {
    given: `${MESSY}; git add lines.txt`,
    args: { message: 'Work' },
    trials: {
      ...selecting('lines.txt'),
      message: { value: 'Other' },
      area: { value: 'both' },
      untracked: { value: true },
    },
  },
  stash: {
    given: MESSY,
    trials: {
      ...selecting('README.md'),
      message: { value: 'Later' },
      area: { value: 'staged' },
      untracked: { value: true },
      ignored: { value: true },
    },
  },
  unstash: {
    given: STASHES,
    trials: {
      ...selecting('README.md'),
      stashAction: { value: 'drop' },
      number: { value: 1 },
      message: { value: 'older' },
      all: { value: true },
      toNewBranch: { value: true, answers: ['1', 'spike'] },
      newName: { value: 'spike', answers: ['1'] },
    },
  },
  discard_changes: {
    given: MESSY,
    trials: { ...selecting('README.md'), area: { value: 'unstaged' }, untracked: { value: true } },
  },
  clean_untracked: {
    given: MESSY,
    trials: {
      ...selecting('loose.txt'),
      ignored: { value: true },
      untracked: { value: false, args: { ignored: true } },
    },
  },
  restore_file: {
    given: EDITED,
    args: { files: {}, at: 'HEAD~2' },
    trials: {
      ...selecting('README.md'),
      at: { value: 'HEAD~1' },
      branch: { value: 'other' },
      area: { value: 'staged' },
    },
  },
  untrack_file: {
    given: EDITED,
    args: { files: { paths: ['README.md', 'lines.txt'] } },
    trials: { ...selecting('README.md'), ignored: { value: true }, branch: { value: 'other' } },
  },
  config: {
    args: { key: 'colour' },
    trials: {
      key: { value: 'email' },
      value: { value: 'off' },
      global: { value: true, given: 'git config color.ui never' },
    },
  },
});
