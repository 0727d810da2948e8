import { LOOKING } from '../../src/specs/looking.js';
import { DIRTY, DIVERGED, TWO_COMMITS } from '../support/situations.js';
import { ask, type World } from '../support/world.js';
import { checkArguments } from './check-arguments.js';

const BEHIND = `${TWO_COMMITS}; git push -q; git reset -q --hard HEAD~`;
const TWO_REMOTES = `${TWO_COMMITS}; git remote add fork ../origin.git; git update-ref refs/remotes/fork/main HEAD; git reset -q --hard HEAD~`;
const SQUASHED_PULL_REQUEST = `save form.js 'Add the form (#42)'; ${TWO_COMMITS}; git push -q`;
const pullRequest = { value: 42, given: SQUASHED_PULL_REQUEST };
const startSearch = (world: World) => world.say(ask('bisect', { good: 'HEAD~5' }));

checkArguments(LOOKING, {
  status: { given: DIVERGED, trials: { branch: { value: 'main' }, target: { value: 'main' } } },
  log: {
    given: DIVERGED,
    trials: {
      branch: { value: 'main' },
      allBranches: { value: true },
      commits: { value: { count: 2 } },
      'commits.except': { value: ['HEAD~1'], args: { commits: { all: true } } },
      target: { value: 'main' },
      incoming: { value: true, given: BEHIND },
      remote: { value: 'fork', given: TWO_REMOTES, args: { incoming: true } },
      files: { value: ['form.js'] },
      'files.except': { value: ['form.js'], args: { files: { paths: ['*.js'] } } },
      search: { value: 'tracing' },
      pullRequest,
    },
  },
  diff: {
    given: `${DIVERGED}; ${DIRTY}`,
    trials: {
      branch: { value: 'topic' },
      from: { value: 'HEAD~1' },
      to: { value: 'HEAD~1', args: { from: 'HEAD~2' } },
      upstream: { value: true, given: TWO_COMMITS },
      remote: { value: 'fork', given: TWO_REMOTES, args: { upstream: true } },
      mergeBase: { value: true, args: { from: 'main', to: 'topic' } },
      commits: { value: { count: 2 } },
      'commits.except': { value: ['HEAD'], args: { commits: { count: 2 } } },
      pullRequest,
      area: { value: 'staged' },
      untracked: { value: false },
      files: { value: ['README.md'] },
      'files.except': { value: ['README.md'] },
    },
  },
  show_commit: {
    given: DIVERGED,
    trials: {
      commits: { value: ['HEAD~1'] },
      'commits.except': { value: ['HEAD'], args: { commits: { count: 2 } } },
      branch: { value: 'main' },
      files: { value: ['form.js'] },
      'files.except': { value: ['button.js'] },
      pullRequest,
    },
  },
  blame: {
    given: DIVERGED,
    args: { files: ['lines.txt'] },
    trials: {
      files: { value: ['form.js'] },
      'files.except': { value: ['form.js'], args: { files: { paths: ['form.js', 'trace.js'] } } },
      firstLine: { value: 3 },
      lastLine: { value: 3 },
      branch: { value: 'main' },
      at: { value: 'HEAD~1' },
    },
  },
  list_branches: {
    given: DIVERGED,
    trials: {
      tags: { value: true },
      where: { value: 'remote' },
      remote: { value: 'fork', given: TWO_REMOTES, args: { where: 'remote' } },
      merged: { value: false },
      target: { value: 'main', args: { merged: false } },
      commit: { value: 'HEAD' },
      mine: { value: true, given: `${DIVERGED}; git push -q origin main topic`, args: { where: 'remote' } },
    },
  },
  reflog: {
    given: DIVERGED,
    trials: {
      branch: { value: 'main' },
      byBot: { value: true },
      count: { value: 1 },
      since: { value: '2100-01-01T00:00:00Z' },
      until: { value: '2000-01-01T00:00:00Z' },
    },
  },
  bisect: {
    given: DIVERGED,
    trials: {
      step: { value: 'stop' },
      good: { value: 'HEAD~1' },
      bad: { value: 'HEAD~1', args: { good: 'HEAD~2' } },
      branch: { value: 'main', args: { good: 'origin/main' } },
      commit: { value: 'HEAD~1', args: { step: 'good' }, prepare: startSearch },
    },
  },
});
