import { branchRef, type RefName } from '../../../../git/names.js';
import { isOnBranch } from '../../../../git/refs.js';
import { placeLeft } from '../../../../resolvers/moves.js';
import type { Find, Source } from '../find.js';

/** A deleted branch's own log goes with it, but HEAD's still says where it stood when it was left. */
export const fromHeadLog: Source = async ({ headLog, draft }) => {
  const finds: Find[] = [];
  const renamed = new Set<string>();
  let branch: RefName | undefined = isOnBranch(draft.head) ? draft.head : undefined;
  if (!draft.hosted && !isOnBranch(draft.head))
    finds.push({
      kind: 'commits',
      id: draft.head,
      time: headLog[0]?.time ?? 0,
      how: 'on your detached HEAD, on no branch',
    });
  for (const move of headLog) {
    const { from: id, time, kind, words, message } = move;
    const oldName = /^Branch: renamed refs\/heads\/(\S+)/.exec(message)?.[1];
    if (oldName) renamed.add(oldName);
    const left = placeLeft(move);
    const name = left && !/^[0-9a-f]{40,64}$|^HEAD$/.test(left) ? left : undefined;
    if (left) branch = name === undefined ? undefined : branchRef(name);
    if (!id || kind === 'bot') continue;
    if (name && !renamed.has(name))
      finds.push({ kind: 'branch', id, name, time, how: 'as it was when you last left it' });
    const how = left && !name ? 'left on a detached HEAD' : `left behind when you ${words}`;
    if (id !== move.to) finds.push({ kind: 'commits', id, takenFrom: left ? undefined : branch, time, how });
  }
  return finds;
};
