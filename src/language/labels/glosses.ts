// Says in plain words what a span was taken for.
import type { Gloss } from '../understanding.js';
import type { Kind, LabelledSpan, Role } from './labels.js';

const KINDS: Record<Kind, string> = {
  file: 'a file',
  files: 'some files',
  name: 'a branch or tag',
  remote: 'a remote',
  id: 'a commit',
  words: 'words of a message',
  author: 'an author',
  touched: 'a file that a commit changed',
  merge: 'a merge commit',
  time: 'a time',
  count: 'how many',
  newest: 'the newest one',
  previous: 'the one before the newest',
  nth: 'a place counted from the newest',
  ago: 'how many commits back',
  oldest: 'the oldest one',
  root: 'the very first commit',
  message: 'the message to write',
  number: 'a number',
  pr: 'a pull request',
  line: 'a line number',
  value: 'the new value',
  part: 'a part of a file',
  condition: 'a condition',
};

const ROLES: Record<Role, string> = {
  do: '',
  keep: ', to be left alone',
  from: ', to take from',
  to: ', as the target',
  new: ', the new one',
  at: ', as the point in history',
  before: ', to go to just before',
  after: ', to start after',
  start: ', to start with',
  end: ', to end with',
  good: ', where it worked',
  bad: ', where it is broken',
};

export const glossOf = ({ text, kind, role }: LabelledSpan): Gloss => ({
  words: text,
  meaning: KINDS[kind] + ROLES[role],
  limits: role === 'keep' || kind === 'condition' || kind === 'part' || undefined,
});
