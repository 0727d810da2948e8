import { parseRevision } from '../../git/history.js';
import { branchRef, shortName } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import { type Head, isOnBranch } from '../../git/refs.js';
import { changesIn } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { OperationHistory } from '../../resolvers/operations.js';

interface Switch {
  from: Head | null;
  /** A branch's short name, or whatever named the commit. */
  to: string;
  time: number;
}

const ENTRIES_SEARCHED = 1000;
const OPERATIONS_SEARCHED = 50;

/** Where the checkout was before its last switch, by git or by Mulligan. Git's @{-1} knows only git's switches. */
export async function previousHead(context: Context): Promise<Head | undefined> {
  const { draft } = context;
  if (draft.head !== draft.originalHead) return draft.originalHead;
  const switches = [await lastSwitchByGit(context), lastSwitchByMulligan(context)].filter(
    (found) => found !== undefined,
  );
  const endsHere = ({ to }: Switch): number => Number(to === shortName(draft.head));
  switches.sort((a, b) => b.time - a.time || endsHere(b) - endsHere(a));
  return switches
    .map(({ from }) => from ?? undefined)
    .find((head) => head && head !== draft.head && (!isOnBranch(head) || draft.refs.has(head)));
}

async function lastSwitchByGit({ draft, repository }: Context): Promise<Switch | undefined> {
  for (const { message, time } of await readReflog(repository, 'HEAD', ENTRIES_SEARCHED)) {
    const [, from, to] = /^checkout: moving from (\S+) to (\S+)/.exec(message) ?? [];
    if (!from || !to) continue;
    return {
      from: draft.refs.has(branchRef(from)) ? branchRef(from) : await parseRevision(repository, from),
      to,
      time,
    };
  }
  return undefined;
}

function lastSwitchByMulligan(context: Context): Switch | undefined {
  const history = new OperationHistory(context);
  for (const operation of history.all.slice(0, OPERATIONS_SEARCHED)) {
    const plan = history.planOf(operation);
    const [move] = changesIn(plan, 'head');
    // A pause for conflicts and a rename both move HEAD without being a switch.
    if (!move || changesIn(plan, 'gitFiles').length > 0 || operation.intent === 'rename_branch') continue;
    return { from: move.from, to: shortName(move.to), time: Math.floor(operation.at / 1000) };
  }
  return undefined;
}
