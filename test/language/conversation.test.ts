// What the trained model must get right, whatever its score: talk, follow-ups, and what the situation decides.
import { expect, test } from 'vitest';
import { read, request, step } from './context.js';

test.each([
  ['no thanks', 'cancel'],
  ['no', 'cancel'],
  ['never mind', 'cancel'],
  ["don't push", 'cancel'],
  ['do not undo my last commit', 'cancel'],
  ['why?', 'why'],
  ['great, thanks', 'thanks'],
])('%s', async (text, says) => {
  expect(await read(text, { pending: step('push') })).toEqual({ kind: 'talk', says });
});

test.each([
  ['undo_commits', 'make it three', { count: 3 }],
  ['undo_commits', 'no, 3', { count: 3 }],
  ['undo_commits', 'throw the changes away', { changes: 'discard' }],
  ['undo_commits', 'put them on a branch', { changes: 'branch' }],
  ['undo_commits', 'call the branch spike', { newName: 'spike' }],
  ['undo_commits', 'on release instead', { branch: 'release' }],
  ['undo_commits', 'que sean tres', { count: 3 }],
  ['move_commits', 'on release instead', { target: 'release' }],
  ['discard_changes', 'except app.js', { files: { except: ['app.js'] } }],
  ['squash', 'call it "Add auth"', { message: 'Add auth' }],
  ['merge', 'squash it', { strategy: 'squash' }],
  ['merge', 'no fast forward', { strategy: 'no_ff' }],
  ['rebase', 'release instead', { target: 'release' }],
  ['commit', 'change the message to fix typo', { message: 'fix typo' }],
  ['stash', 'only docs', { files: ['docs'] }],
  ['create_branch', 'and switch to it', { switchTo: true }],
])('after %s: %s', async (name, text, args) => {
  expect(await request(text, { pending: step(name) })).toMatchObject({
    revises: true,
    steps: [{ name, args: step(name, args).args }],
  });
});

test.each([
  ['show me the log', { pending: step('undo_commits') }, 'log'],
  ['delete branch login', { pending: step('undo_commits') }, 'delete_branch'],
  ['revert it', { commitDiscussed: true }, 'revert'],
  ['undo that', {}, 'undo_operation'],
  ['undo that merge', {}, 'undo_operation'],
  ['undo that merge', { inProgress: 'merge' }, 'abort_operation'],
  ['carry on', { inProgress: 'rebase' }, 'continue_operation'],
  ['keep the version from release', { inProgress: 'merge' }, 'resolve_conflict'],
  ['good', { inProgress: 'bisect' }, 'bisect'],
] as const)('"%s", given %j', async (text, situation, name) => {
  expect((await request(text, situation)).steps.map((each) => each.name)).toEqual([name]);
});

test.each([
  ['undo that', 'undo_operation', {}],
  ['undo operation 1', 'undo_operation', { number: 1 }],
  ['undo the last two operations', 'undo_operation', { count: 2 }],
  ['undo the hard reset I just did', 'undo_operation', { operation: 'reset' }],
  ['undo the revert I just did', 'undo_operation', { operation: 'revert' }],
  ['undo the merge on topic', 'undo_operation', { operation: 'merge', branch: 'topic' }],
  ['redo', 'redo', {}],
  ['I accidentally deleted my topic branch', 'recover', { lost: 'branch', branch: 'topic' }],
  ['I deleted a branch by accident', 'recover', { lost: 'branch' }],
  ['restore a deleted tag', 'recover', { lost: 'tag' }],
  ['get back a stash that I deleted', 'recover', { lost: 'stash' }],
  ['my commits disappeared', 'recover', { lost: 'commits' }],
  ["bring back commit a1b2c3d, it's not on any branch now", 'recover', { lost: 'commits', commit: 'a1b2c3d' }],
  ['can I recover staged files after a hard reset', 'recover', { lost: 'changes' }],
  ['get back the changes I discarded', 'recover', { lost: 'changes' }],
  ['forget the pins', 'forget', {}],
  ['forget operation 1', 'forget', { number: 1 }],
  ['unset the upstream', 'set_upstream', { unset: true }],
  ['remove the upstream of main', 'set_upstream', { branch: 'main', unset: true }],
])('reads "%s"', async (text, name, args) => {
  expect((await request(text, { branches: ['main', 'topic'] })).steps).toEqual([step(name, args)]);
});
