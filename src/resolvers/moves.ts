import type { ObjectId, RefName } from '../git/names.js';
import { type ReflogEntry, readReflog } from '../git/reflog.js';
import type { Repository } from '../git/repository.js';
import { abortedByMulligan, finishedByMulligan, pausedByMulligan } from './own-reflog.js';

export type MoveKind =
  'commit' | 'amend' | 'merge' | 'pull' | 'rebase' | 'reset' | 'cherry_pick' | 'revert' | 'checkout' | 'bot' | 'other';

/** One thing that was done to a ref. A whole rebase is one, however many entries it left. */
export interface Move {
  kind: MoveKind;
  /** Null where the log does not go back that far. */
  from: ObjectId | null;
  to: ObjectId;
  time: number;
  /** How many commits a cherry-pick or revert made in one command. Otherwise 1. */
  count: number;
  /** Only for showing: "merged feature". */
  words: string;
  /** As git logged it; for a rebase in HEAD's log, its start. */
  message: string;
}

type Rule = [pattern: RegExp, kind: MoveKind, words: (detail: string) => string];

const withShortNames = (text: string): string =>
  text.replace(/\b([0-9a-f]{7})[0-9a-f]{33,57}\b/g, '$1').replace(/refs\/(heads|remotes)\//g, '');

const RULES: readonly Rule[] = [
  [/^mulligan: (.*)/, 'bot', (what) => `had Mulligan ${what}`],
  [/^commit \(amend\): (.*)/, 'amend', (subject) => `amended the last commit, now "${subject}"`],
  [
    /^(?:commit \(merge\): |commit: (?=Squashed commit of))(.*)/,
    'merge',
    (subject) => `finished a merge, "${subject}"`,
  ],
  [/^(?:commit \(cherry-pick\)|cherry-pick): (.*)/, 'cherry_pick', (subject) => `cherry-picked "${subject}"`],
  [/^(?:revert: |commit: (?=Revert "))(.*)/, 'revert', (subject) => `committed ${subject}`],
  [/^commit.*?: (.*)/, 'commit', (subject) => `committed "${subject}"`],
  [/^merge (.*?): /, 'merge', (source) => `merged ${source}`],
  [/^(?:rebase|pull)[^:]*\((abort)\)/, 'other', () => 'started a rebase and aborted it'],
  [/^pull\b(.*)/, 'pull', (rest) => (/\((start|finish)\)/.test(rest) ? 'pulled with a rebase' : 'pulled')],
  [/^rebase.*(?:\(start\): checkout| onto) (.*)/, 'rebase', (onto) => `rebased onto ${onto}`],
  [/^rebase()/, 'rebase', () => 'rebased'],
  [/^(?:reset: moving|branch: Reset) to (.*)/, 'reset', (target) => `reset to ${target}`],
  [/^checkout: moving from (.*)/, 'checkout', (places) => `switched from ${places}`],
  [/^branch: Created from (.*)/, 'other', (start) => `made the branch from ${start}`],
  [/^clone()/, 'other', () => 'cloned the repository'],
  [/^fetch.*: (.*)/, 'other', (how) => (how === 'forced-update' ? 'saw a force-push' : 'saw new commits')],
];

const ENTRIES_READ = 2000;
/** Git logs each commit of `cherry-pick A B C` alone, so only their times show that they were one command. */
const ONE_COMMAND_SECONDS = 2;
const REBASE_START = /^(rebase|pull)[^:]*\(start\)/;
const REBASE_END = /^(rebase|pull)[^:]*\((finish|abort)\)/;
// On a detached HEAD, git logs no finish, so any step can be the last.
const REBASE_STEP = /^(rebase|pull)[^:]*\((?!start)\w+\)/;

/** A ref's reflog with one move for each command, newest first. */
export async function readMoves(repository: Repository, ref: RefName | 'HEAD'): Promise<Move[]> {
  const entries = await readReflog(repository, ref, ENTRIES_READ);
  const moves: Move[] = [];
  for (let at = 0; at < entries.length; at += 1) {
    const last = entries[at] as ReflogEntry;
    const isRebase = ref === 'HEAD' && REBASE_STEP.test(last.message);
    const first = isRebase ? startOfRebase(entries, at) : startOfSequence(entries, at);
    const opening = (entries[first] as ReflogEntry).message;
    const message = REBASE_START.test(opening) && !last.message.includes('(abort)') ? opening : last.message;
    const { kind, words } = interpret(message);
    const count = isRebase ? 1 : first - at + 1;
    moves.push({
      kind,
      count,
      words: count > 1 ? `${words}, the last of ${count} in one go` : words,
      message,
      from: entries[first + 1]?.id ?? null,
      to: last.id,
      time: last.time,
    });
    at = first;
  }
  return moves;
}

/** HEAD logs every step of a rebase, between a start, which may be Mulligan's, and a finish or an abort. */
function startOfRebase(entries: readonly ReflogEntry[], end: number): number {
  let start = end;
  for (let at = end + 1; at < entries.length; at += 1) {
    const { message } = entries[at] as ReflogEntry;
    if (REBASE_START.test(message)) return at;
    const endedByMulligan = finishedByMulligan(message) ?? abortedByMulligan(message);
    if (REBASE_END.test(message) || message.startsWith('checkout: ') || endedByMulligan === 'rebase') break;
    if (pausedByMulligan(message)) start = at;
  }
  return start;
}

/** The first entry of a cherry-pick or revert of several commits. Any other entry stands alone. */
function startOfSequence(entries: readonly ReflogEntry[], end: number): number {
  const { kind } = interpret((entries[end] as ReflogEntry).message);
  if (kind !== 'cherry_pick' && kind !== 'revert') return end;
  for (let at = end; ; at += 1) {
    const [newer, older] = [entries[at] as ReflogEntry, entries[at + 1]];
    if (!older) return at;
    if (pausedByMulligan(older.message) === kind && newer.message.startsWith('commit')) return at + 1;
    if (interpret(older.message).kind !== kind || Math.abs(newer.time - older.time) > ONE_COMMAND_SECONDS) return at;
  }
}

/** What a checkout switched away from: a branch's name, or the id of a detached HEAD. */
export const switchedFrom = ({ message }: Pick<Move, 'message'>): string | undefined =>
  /^checkout: moving from (\S+)/.exec(message)?.[1];

function interpret(message: string): Pick<Move, 'kind' | 'words'> {
  for (const [pattern, kind, words] of RULES) {
    const detail = pattern.exec(message)?.[1];
    if (detail !== undefined) return { kind, words: withShortNames(words(detail)) };
  }
  return { kind: 'other', words: withShortNames(message) || 'moved it' };
}
