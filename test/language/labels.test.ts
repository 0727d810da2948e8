// From labels to requests. The labels are given, so these hold whatever the model makes of a wording.
import { describe, expect, test } from 'vitest';
import type { FoundStep } from '../../src/language/network/decode.js';
import { readingsOf } from '../../src/language/readings.js';
import type { LanguageContext } from '../../src/language/understanding.js';
import { parseLine, textOf } from '../../training/lines.js';
import { about, back, march, REPOSITORY, rev, step } from './context.js';

function readings(line: string, more: LanguageContext = {}) {
  const value = parseLine(line).steps.map(({ name, choices, pieces }) => ({
    name,
    choices,
    text: textOf(pieces),
    spans: pieces.filter(({ kind, role }) => kind && role !== 'aside'),
  }));
  return readingsOf([{ value: value as FoundStep[], probability: 1 }], { ...REPOSITORY, ...more });
}

const reading = (line: string, more: LanguageContext = {}) => readings(line, more)[0];

test.each([
  ['undo_commits mine changes=branch: [twenty five|count]', { commits: { count: 25, mine: true }, changes: 'branch' }],
  ['undo_commits: [二十三|count] on [release|name]', { count: 23, branch: 'release' }],
  ['undo_commits: [last|newest] [thre|count]', { count: 3 }],
  ['undo_commits: [head~2|id at]', { at: rev('HEAD~2') }],
  ['undo_commits: [index|words before]', { at: { ...about('index'), parent: true } }],
  ['undo_commits: [v1.0|name before]', { at: rev('v1.0^') }],
  ['undo_commits: [2 hours ago|time at]', { at: { by: 'time', at: march(12, 10) } }],
  ['undo_commits: [hace dos horas|time at]', { at: { by: 'time', at: march(12, 10) } }],
  ['drop_commit: [second|nth] and [penultimate|previous] and [3|ago]', { commits: [back(1), back(1), back(3)] }],
  ['drop_commit: [tax|words] and [logo|words]', { commits: [about('tax'), about('logo')] }],
  ['drop_commit: [Lee|author] about [tax|words]', { commits: [{ ...about('tax'), author: 'Lee' }] }],
  ['drop_commit all: [wip|words]', { commits: { words: 'wip', all: true } }],
  ['revert: [last|newest] [merge|merge]', { commits: [{ by: 'search', merge: true, newest: true }] }],
  ['revert: [gestern|time]', { commits: { since: march(11), until: march(12) } }],
  ['revert: since [baseline|name after]', { commits: { range: { from: rev('baseline'), inclusive: false } } }],
  ['revert: [https://github.com/a/b/commit/A1B2C3D4|id]', { commits: [rev('a1b2c3d4')] }],
  [
    'revert: [https://github.com/a/b/pull/42/files|pr]',
    { pullRequest: { number: 42, url: 'https://github.com/a/b/pull/42' } },
  ],
  ['squash unpushed all: but [two|count keep]', { commits: { unpushed: true, except: [back(0), back(1)] } }],
  [
    'squash: [first|oldest] [two|count]',
    {
      commits: [
        { by: 'oldest', later: 0 },
        { by: 'oldest', later: 1 },
      ],
    },
  ],
  [
    'squash: [a|words start] to [b|words end]',
    { commits: { range: { from: about('a'), to: about('b'), inclusive: true } } },
  ],
  ['squash: [last|newest] into [tax|words]', { commits: [back(0), about('tax')] }],
  ['show_commit: [v1.0|name]', { commits: [rev('v1.0')] }],
  [
    'log: [v1.0|name] [TODO|words] since [Monday|time after]',
    { branch: 'v1.0', search: 'TODO', commits: { since: march(10) } },
  ],
  ['blame: [app.js|file] [2-4|line]', { files: ['app.js'], firstLine: 2, lastLine: 4 }],
  ['move_commits: from [main|name from] to the [logo|name to] branch', { branch: 'main', target: 'fix/blurry-logo' }],
  ['switch_branch: [mian|name]', { branch: 'mian' }],
  ['switch_branch branch=-: back', { branch: '-' }],
  ['create_branch: [logo|name new]', { newName: 'logo' }],
  ['recover lost=branch: [logo|name]', { lost: 'branch', branch: 'logo' }],
  ['recover lost=tag: [v0.9|name]', { lost: 'tag', tag: 'v0.9' }],
  ['delete_branch: [fix/|name] but [login|name keep]', { branches: { names: ['fix/*'], except: ['login'] } }],
  ['discard_changes: [a.js|file keep]', { files: { except: ['a.js'] } }],
  ['unstash stashAction=drop: [oldest|oldest]', { stashAction: 'drop', number: 2 }],
  ['unstash: [second|nth]', { number: 1 }],
  ['unstash: [spike|words]', { message: 'spike' }],
  ['config key=colour value=off global: no colours', { key: 'colour', value: 'off', global: true }],
  ['stage untracked=false: tracked', { untracked: false }],
])('%s', (line, args) => {
  expect(reading(line)).toMatchObject({ unclear: [] });
  expect(reading(line)?.steps).toEqual([step(line.split(/[ :]/)[0] as string, args)]);
});

test.each([
  ['push: [if it is green|condition]', ['if it is green']],
  ['stage: [the first hunk|part] of [a.js|file]', ['the first hunk']],
  ['push: [a.js|file]', ['a.js']],
  ['discard_changes: [yesterday|time]', ['yesterday']],
  ['undo_commits: [umpteen|count]', ['umpteen']],
  ['undo_commits: [2|count] or [3|count]', ['2', '3']],
  ['revert: [three|count]: [a1b2c3d|id] and [e4f5a6b|id]', ['three']],
  ['revert: [#41|pr] and [#42|pr]', ['#41', '#42']],
  ['commit: commit >> unsupported: and deploy it', ['and deploy it']],
])('what no argument can hold is never dropped: %s', (line, unclear) => {
  expect(reading(line)?.unclear).toEqual(unclear);
});

test('what a request cannot spare by an argument is kept for its plan to be held to', () => {
  const { spared, unclear } = reading('squash push=false: leave [a.js|file keep] and [main|name keep]') ?? {};
  expect({ spared, unclear }).toEqual({ spared: { files: ['a.js'], names: ['main'], remote: true }, unclear: [] });
});

test('"the last" beside a description is one commit or two, for the repository to settle', () => {
  expect(
    readings('drop_commit: [last|newest] [tax|words]').map(({ steps, probability }) => [steps, probability]),
  ).toEqual([
    [[step('drop_commit', { commits: [{ ...about('tax'), newest: true }] })], 0.5],
    [[step('drop_commit', { commits: [back(0), about('tax')] })], 0.5],
  ]);
});

describe('steps', () => {
  test.each([
    ['create_branch: [x|name new] >> push same: it', step('push', { branch: 'x' })],
    ['merge: [feature|name from] [release|name to] >> push same: it', step('push', { branch: 'release' })],
    ['merge: [feature|name from] >> delete_branch same: it', step('delete_branch', { branches: ['feature'] })],
    ['switch_branch: [release|name] >> merge same: it', step('merge', { source: 'main' })],
    ['switch_branch: [release|name] >> cherry_pick: [last|newest]', step('cherry_pick', { source: 'main', count: 1 })],
    ['create_branch: [x|name new] >> move_commits same: there', step('move_commits', { target: 'x' })],
    ['unstage: [a.js|file] >> discard_changes same: it', step('discard_changes', { files: ['a.js'] })],
    ['push: [login|name] and [release|name]', step('push', { branch: 'release' })],
    ['switch_branch: [release|name] >> stash first: but first', step('switch_branch', { branch: 'release' })],
    [
      'stash: stash, >> discard_changes: then git reset --hard HEAD~1',
      step('undo_commits', { count: 1, changes: 'discard', force: true }),
    ],
  ])('%s', (line, second) => {
    expect(reading(line)?.steps).toEqual([expect.anything(), second]);
  });

  test('the first step may lean on the second', () => {
    expect(reading('unstage same: unstage >> discard_changes: [a.js|file]')?.steps[0]).toEqual(
      step('unstage', { files: ['a.js'] }),
    );
  });

  test('"it" is the commit that was just shown', () => {
    expect(reading('create_tag same: [v2|name new]', { commitDiscussed: true })?.steps).toEqual([
      step('create_tag', { newName: 'v2', at: { by: 'discussed' } }),
    ]);
  });
});

test.each([
  [
    'undo_commits',
    { commits: { count: 2, mine: true } },
    'revise: [three|count]',
    { commits: { count: 3, mine: true } },
  ],
  ['undo_commits', { count: 2 }, 'revise: [v1.0|name at]', { at: rev('v1.0') }],
  ['undo_commits', { at: rev('v1.0') }, 'revise: [2|count]', { count: 2 }],
  ['undo_commits', { force: true, changes: 'discard' }, 'revise changes=staged: keep', { changes: 'staged' }],
  ['undo_commits', { force: true, changes: 'discard' }, 'revise: [x|name new]', { newName: 'x' }],
  ['move_commits', { newName: 'x' }, 'revise: [release|name to]', { target: 'release' }],
  ['squash', { count: 4 }, 'revise: [last|newest keep]', { commits: { count: 4, except: [back(0)] } }],
  ['stage', { files: ['a'] }, 'revise: [b|file]', { files: ['a', 'b'] }],
  ['stage', { files: ['a'] }, 'revise instead: [b|file]', { files: ['b'] }],
  ['stage', { files: { except: ['a', 'b'] } }, 'revise: [a|file]', { files: { except: ['b'] } }],
  ['discard_changes', { files: ['a'] }, 'revise: [a|file keep]', { files: { paths: ['a'], except: ['a'] } }],
])('a follow-up to %s %j: %s', (name, before, line, after) => {
  expect(reading(line, { pending: step(name, before) })).toMatchObject({ revises: true });
  expect(reading(line, { pending: step(name, before) })?.steps).toEqual([step(name, after)]);
});

test.each(["Lee's metrics", 'lees', 'metric'])('"%s" is the one branch that has those words', (words) => {
  expect(reading(`switch_branch: [${words}|name]`, { branches: ['main', 'lee/metrics'] })?.steps).toEqual([
    step('switch_branch', { branch: 'lee/metrics' }),
  ]);
});
