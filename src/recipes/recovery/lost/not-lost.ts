import { listCommits } from '../../../git/history.js';
import { branchRef } from '../../../git/names.js';
import { switchedFrom } from '../../../resolvers/moves.js';
import type { Offer } from '../../../resolvers/questions.js';
import { counted, shortened } from '../../../text/phrases.js';
import type { Search } from './candidate.js';

/** Work that is safe, only not where the user is looking. */
export interface NotLost {
  /** A sentence that says where it is. */
  text: string;
  offer: Offer;
}

/** The branch that the user last switched away from, where it has commits that this one lacks. */
export async function onAnotherBranch({ headMoves, draft, repository }: Search): Promise<NotLost[]> {
  const name = headMoves.map(switchedFrom).find(Boolean);
  const tip = name && draft.refs.get(branchRef(name));
  const count = tip ? (await listCommits(repository, { from: [tip], not: [draft.headCommit] })).length : 0;
  if (count === 0) return [];
  return [
    {
      text: `You switched away from ${name}, which has ${counted(count, 'commit')} that you do not see from here.`,
      offer: { label: `Switch back to ${name}`, instead: [{ name: 'switch_branch', args: { branch: name } }] },
    },
  ];
}

export async function inTheStash({ draft }: Search): Promise<NotLost[]> {
  const [newest] = (await draft.workingCopy?.stashes()) ?? [];
  if (!newest) return [];
  return [
    {
      text: `The stash holds changes: "${shortened(newest.message, 60)}"`,
      offer: { label: 'Apply the newest stash', instead: [{ name: 'unstash', args: { stashAction: 'apply' } }] },
    },
  ];
}
