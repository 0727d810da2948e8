import { changesIn } from '../../../plan/state.js';
import { OperationHistory } from '../../../resolvers/operations.js';
import type { RequestName } from '../../../specs/specs.js';
import { ago, joined, shortened } from '../../../text/phrases.js';
import type { Outcome } from '../../recipe.js';
import { reverseOperations } from '../../reversal/operations.js';
import { reverseFiles } from '../../reversal/working-copy.js';
import type { Search } from './candidate.js';
import { fileTest } from './filter.js';
import type { SavedFiles } from './saved-files.js';

const DISCARDING: readonly string[] = ['discard_changes', 'clean_untracked', 'restore_file'] satisfies RequestName[];

/** Mulligan's operations in this worktree that threw uncommitted work away, and so saved it first. Newest first. */
export function ownDiscards(search: Search): SavedFiles[] {
  const copy = search.draft.workingCopy;
  const history = new OperationHistory(search);
  const isSelected = fileTest(search.wanted.files);
  return history.undoable.flatMap((operation): SavedFiles[] => {
    if (!copy || !DISCARDING.includes(history.original(operation).intent)) return [];
    const { number, summary, at } = operation;
    const plan = history.planOf(operation);
    const changed = [...new Set([...changesIn(plan, 'files'), ...changesIn(plan, 'index')].map(({ key }) => key))];
    const paths = changed.filter(isSelected);
    if (paths.length === 0) return [];
    const origin = `operation ${number} (${shortened(summary, 60)}, ${ago(at / 1000)})`;
    const isAll = paths.length === changed.length;
    const restore = async (): Promise<Outcome> => {
      if (isAll) return reverseOperations(search, history, [operation]);
      await reverseFiles(search, copy, plan, new Set(changed.filter((path) => !isSelected(path))));
      return { summary: `bring back your uncommitted work in ${joined(paths)}, from operation ${number}` };
    };
    const label = isAll ? `Undo ${origin}` : `Bring back ${joined(paths, 3)} from ${origin}`;
    return [{ key: `operation ${number}`, label, time: at / 1000, isLikely: true, restore }];
  });
}
