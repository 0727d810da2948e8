import { branchRef, type RefName } from '../../../../git/names.js';
import { isOnBranch } from '../../../../git/refs.js';
import { switchedFrom } from '../../../../resolvers/moves.js';
import type { Candidate, Source } from '../candidate.js';

/** A branch's reflog is deleted with it, but HEAD's still says where the branch stood when the user switched away. */
export const fromHeadReflog: Source = async ({ headMoves, draft }) => {
  const candidates: Candidate[] = [];
  const renamed = new Set<string>();
  let branch: RefName | undefined = isOnBranch(draft.head) ? draft.head : undefined;
  if (draft.workingCopy && !isOnBranch(draft.head))
    candidates.push({
      kind: 'commits',
      id: draft.head,
      time: headMoves[0]?.time ?? 0,
      how: 'on your detached HEAD, on no branch',
    });
  for (const move of headMoves) {
    const { from: id, time, kind, words, message } = move;
    const oldName = /^Branch: renamed refs\/heads\/(\S+)/.exec(message)?.[1];
    if (oldName) renamed.add(oldName);
    const left = switchedFrom(move);
    const name = left && !/^[0-9a-f]{40,64}$|^HEAD$/.test(left) ? left : undefined;
    if (left) branch = name === undefined ? undefined : branchRef(name);
    if (!id || kind === 'bot') continue;
    if (name && !renamed.has(name))
      candidates.push({ kind: 'branch', id, name, time, how: 'as it was when you last left it' });
    const how = left && !name ? 'left on a detached HEAD' : `left behind when you ${words}`;
    if (id !== move.to) candidates.push({ kind: 'commits', id, takenFrom: left ? undefined : branch, time, how });
  }
  return candidates;
};
