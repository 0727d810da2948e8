// Reads the entries that Mulligan writes to git's reflog: "mulligan: " and the plan's summary. The journal may have
// been forgotten or lost by then, so these patterns depend on the summaries' wording, in old reflogs too.

const SEQUENCES = { rebase: 'rebase', merge: 'merge', 'cherry-pick': 'cherry_pick', revert: 'revert' } as const;
type Sequence = (typeof SEQUENCES)[keyof typeof SEQUENCES];

const sequenceIn =
  (pattern: RegExp) =>
  (message: string): Sequence | undefined =>
    SEQUENCES[pattern.exec(message)?.[1] as keyof typeof SEQUENCES];

export const pausedByMulligan = sequenceIn(/^mulligan: .*take the (\S+) as far as the conflict/);
export const finishedByMulligan = sequenceIn(/^mulligan: finish the (\S+) /);
export const abortedByMulligan = sequenceIn(/^mulligan: abort the (\S+) /);

/** The short id that an undo of plain git's work went back to. */
export const undoneBackTo = (message: string): string | undefined =>
  /^mulligan: undo the .*?, back to ([0-9a-f]{7})/.exec(message)?.[1];
