import { listCommits } from '../../../git/history.js';
import { branchRef } from '../../../git/names.js';
import { changesIn } from '../../../plan/state.js';
import { placeLeft } from '../../../resolvers/moves.js';
import { type Operation, OperationHistory } from '../../../resolvers/operations.js';
import type { Offer } from '../../../resolvers/questions.js';
import { counted, shortened } from '../../../text/phrases.js';
import type { Search } from './find.js';

/** Work that is safe, only not where the user is looking. */
export interface Whereabouts {
  /** A sentence that says where it is. */
  text: string;
  offer: Offer;
}

const DISCARDING = ['discard_changes', 'clean_untracked', 'restore_file'];

/** The branch that the user last switched away from, where it has commits that this one lacks. */
export async function onAnotherBranch({ headLog, draft, repository }: Search): Promise<Whereabouts[]> {
  const name = headLog.map(placeLeft).find(Boolean);
  const tip = name && draft.refs.get(branchRef(name));
  const count = tip ? (await listCommits(repository, { from: [tip], not: [draft.headCommit] })).length : 0;
  if (count === 0) return [];
  return [
    {
      text: `You switched away from ${name}, which has ${counted(count, 'commit')} that you do not see from here.`,
      offer: { label: `Switch back to ${name}`, instead: [{ name: 'switch_branch', branch: name }] },
    },
  ];
}

export async function inTheStash({ draft }: Search): Promise<Whereabouts[]> {
  const [newest] = (await draft.workingCopy?.stashes()) ?? [];
  if (!newest) return [];
  return [
    {
      text: `The stash holds changes: "${shortened(newest.message, 60)}"`,
      offer: { label: 'Apply the newest stash', instead: [{ name: 'unstash', stashAction: 'apply' }] },
    },
  ];
}

/** The bot's own operations that threw uncommitted work away, and so saved it first. Newest first. */
export function ownDiscards(search: Search, history = new OperationHistory(search)): Operation[] {
  const { files } = search.intent;
  return history.undoable.filter((operation) => {
    const paths = changesIn(history.planOf(operation), 'files').map(({ key }) => `/${key}/`);
    const fits = !files || files.some((file) => paths.some((path) => path.includes(`/${file}/`)));
    return fits && DISCARDING.includes(history.original(operation).intent);
  });
}
