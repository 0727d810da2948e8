import { HISTORY } from '../../src/specs/history.js';
import { DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { checkArguments } from './check-arguments.js';
import { withPullRequest } from './pull-request.js';

const ELSEWHERE = `${TOPIC}; git switch -qc other; save other.js Other`;
const SEVERAL = "echo a >a.js; echo b >b.js; git add .; save c.js 'Add several'";
const TWO_OF_SEVERAL = `git switch -qc topic; ${SEVERAL}; git branch older; echo more | tee -a a.js b.js; git commit -qam More`;
const ANN = 'Ann <ann@example.com>';

const branch = { given: ELSEWHERE, value: 'topic' };
const lastTwo = { commits: { count: 2 } };
const lastThree = { commits: { count: 3 } };

checkArguments(HISTORY, {
  undo_commits: {
    given: TOPIC,
    trials: {
      commits: { value: { count: 2 } },
      'commits.except': { args: lastThree, value: ['HEAD~2'] },
      at: { value: 'main' },
      branch,
      changes: { value: 'unstaged' },
      newName: { value: 'spare' },
      force: { given: `${TOPIC}; ${DIRTY}`, args: { changes: 'discard' }, value: true },
    },
  },
  amend: {
    given: `${TOPIC}; ${DIRTY}`,
    trials: {
      commits: { value: ['HEAD~1'] },
      'commits.except': { args: { ...lastThree, author: ANN }, value: ['HEAD~1'] },
      branch: { ...branch, args: { author: ANN } },
      files: { value: ['loose.txt'] },
      'files.except': { args: { area: 'both' }, value: ['src/main.js'] },
      area: { value: 'unstaged' },
      untracked: { value: true },
      message: { value: 'New' },
      author: { value: ANN },
    },
  },
  reword: {
    given: TOPIC,
    args: { message: 'New' },
    trials: {
      commits: { value: ['HEAD~1'] },
      'commits.except': { args: { ...lastTwo, message: 'New' }, value: ['HEAD'] },
      branch,
      message: { args: {}, value: 'New' },
    },
  },
  squash: {
    given: TOPIC,
    trials: {
      commits: { value: { count: 2 } },
      'commits.except': { value: ['HEAD~1'] },
      branch,
      pullRequest: { given: PUSHED_TOPIC, hosted: true, prepare: withPullRequest, value: 42 },
      message: { value: 'New' },
    },
  },
  drop_commit: {
    given: TOPIC,
    args: lastTwo,
    trials: { commits: { value: ['HEAD~1'] }, 'commits.except': { value: ['HEAD'] }, branch },
  },
  reorder_commits: {
    given: TOPIC,
    args: { placement: 'reverse' },
    trials: {
      commits: { value: { count: 3 } },
      'commits.except': { args: { ...lastThree, placement: 'reverse' }, value: ['HEAD'] },
      branch,
      placement: { args: { commits: ['HEAD'] }, value: 'oldest' },
      at: { args: { commits: ['HEAD'], placement: 'before' }, value: 'HEAD~2' },
    },
  },
  split_commit: {
    given: `git switch -qc topic; ${SEVERAL}`,
    trials: {
      commits: { given: TWO_OF_SEVERAL, value: ['HEAD~1'] },
      'commits.except': { given: TWO_OF_SEVERAL, args: lastTwo, value: ['HEAD'] },
      branch: { given: TWO_OF_SEVERAL, value: 'older' },
      files: { value: ['a.js'] },
      'files.except': { value: ['a.js'] },
      message: { args: { files: ['a.js'] }, value: 'Add a' },
      parts: { value: 2, answers: ['b.js'] },
    },
  },
  remove_file_from_commit: {
    given: TWO_OF_SEVERAL,
    args: { files: ['a.js'] },
    trials: {
      files: { value: ['b.js'] },
      'files.except': { args: { files: { paths: ['*.js'] } }, value: ['a.js'] },
      commits: { args: { files: ['c.js'], commits: ['HEAD'] }, value: ['HEAD~1'] },
      'commits.except': { args: { files: ['c.js'], ...lastTwo }, value: ['HEAD'] },
      branch: { value: 'older' },
    },
  },
  purge_file: {
    given: TWO_OF_SEVERAL,
    args: { files: { paths: ['a.js', 'b.js'] } },
    trials: { files: { value: ['c.js'] }, 'files.except': { value: ['b.js'] }, branch: { value: 'older' } },
  },
});
