import type { ObjectId, RefName } from '../git/names.js';
import { type ReflogEntry, readReflog } from '../git/reflog.js';
import type { Repository } from '../git/repository.js';

export type MoveKind =
  'commit' | 'amend' | 'merge' | 'pull' | 'rebase' | 'reset' | 'cherry_pick' | 'revert' | 'checkout' | 'bot' | 'other';

/** One thing that was done to a ref. A whole rebase is one, however many entries it left. */
export interface Move {
  kind: MoveKind;
  /** Null where the log does not go back that far. */
  from: ObjectId | null;
  to: ObjectId;
  time: number;
  /** In plain words: "merged feature". */
  words: string;
}

type Reading = [pattern: RegExp, kind: MoveKind, words: (detail: string) => string];

const brief = (text: string): string =>
  text.replace(/\b([0-9a-f]{7})[0-9a-f]{33,57}\b/g, '$1').replace(/refs\/(heads|remotes)\//g, '');

const READINGS: readonly Reading[] = [
  [/^mulligan: (.*)/, 'bot', (what) => `had Mulligan ${what}`],
  [/^commit \(amend\): (.*)/, 'amend', (subject) => `amended the last commit, now "${subject}"`],
  [/^commit \(merge\): (.*)/, 'merge', (subject) => `finished a merge, "${subject}"`],
  [/^(?:commit \(cherry-pick\)|cherry-pick): (.*)/, 'cherry_pick', (subject) => `cherry-picked "${subject}"`],
  [/^revert: (.*)/, 'revert', (subject) => `committed ${subject}`],
  [/^commit.*?: (.*)/, 'commit', (subject) => `committed "${subject}"`],
  [/^merge (.*?): /, 'merge', (source) => `merged ${source}`],
  [/^pull\b(.*)/, 'pull', (rest) => (/\((start|finish|abort)\)/.test(rest) ? 'pulled with a rebase' : 'pulled')],
  [/^rebase.*\((abort)\)/, 'other', () => 'started a rebase and aborted it'],
  [/^rebase.*(?:\(start\): checkout| onto) (.*)/, 'rebase', (onto) => `rebased onto ${onto}`],
  [/^rebase()/, 'rebase', () => 'rebased'],
  [/^(?:reset: moving|branch: Reset) to (.*)/, 'reset', (target) => `reset to ${target}`],
  [/^checkout: moving from (.*)/, 'checkout', (places) => `switched from ${places}`],
  [/^branch: Created from (.*)/, 'other', (start) => `made the branch from ${start}`],
  [/^clone()/, 'other', () => 'cloned the repository'],
  [/^fetch.*: (.*)/, 'other', (how) => (how === 'forced-update' ? 'saw a force-push' : 'saw new commits')],
];

/** A ref's reflog as the things its user did, newest first. */
export async function readMoves(repository: Repository, ref: RefName | 'HEAD', limit: number): Promise<Move[]> {
  const entries = await readReflog(repository, ref, limit);
  const moves: Move[] = [];
  for (let at = 0; at < entries.length; at += 1) {
    const last = entries[at] as ReflogEntry;
    // HEAD logs every step of a rebase, between a "(start)" and a "(finish)".
    const isEnd = ref === 'HEAD' && /^(rebase|pull)[^:]*\((finish|abort)\)/.test(last.message);
    const start = isEnd
      ? entries.findIndex(({ message }, i) => i > at && /^(rebase|pull)[^:]*\((start|finish|abort)\)/.test(message))
      : -1;
    if (entries[start]?.message.includes('(start)')) at = start;
    const message = last.message.includes('(abort)') ? last.message : (entries[at] as ReflogEntry).message;
    moves.push({ ...interpret(message), from: entries[at + 1]?.id ?? null, to: last.id, time: last.time });
  }
  return moves;
}

function interpret(message: string): Pick<Move, 'kind' | 'words'> {
  for (const [pattern, kind, words] of READINGS) {
    const detail = pattern.exec(message)?.[1];
    if (detail !== undefined) return { kind, words: brief(words(detail)) };
  }
  return { kind: 'other', words: brief(message) || 'moved it' };
}
